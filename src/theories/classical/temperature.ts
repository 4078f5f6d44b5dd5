// What the solids that heat up share: the temperature T, and the expansion that it brings.
import { demand, frozen, less, positive, product, real, type Scalar, withDefault } from "../../theory/index.js";

export const temperature = positive(
  "absolute temperature",
  "that of the body, or the one at which T starts, free of stress",
);

export const expansion = withDefault(real("1 / temperature", "the linear coefficient of expansion"), 0);

/** Without `thermal` there is no field T, and the body stays at `temperature`. */
type State = { T?: Scalar };
type Constants = { temperature: Scalar; thermal?: { expansion: Scalar } };

/** The temperature as the mechanical laws see it: they do no work on it. */
export const temperatureOf = ({ T }: State, { temperature }: Constants): Scalar =>
  T ? demand(frozen(T), less(0, frozen(T)), "the temperature has fallen to absolute zero") : temperature;

/** expansion (T - temperature), along any line. */
export const thermalStrain = (state: State, constants: Constants): Scalar =>
  product(constants.thermal?.expansion ?? 0, temperatureOf(state, constants).minus(constants.temperature));
