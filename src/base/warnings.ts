// What a run reports beside its results, where they may not be right.

export interface Warning {
  code:
    | "material"
    | "state"
    | "fit"
    | "seeds"
    | "roots"
    | "idle-condition"
    | "unjoined-faces"
    | "omitted-elements"
    | "mesh-file"
    | "coarse-mesh"
    | "unstable-step"
    | "unstable-path"
    | "missed-load"
    | "slow-convergence"
    | "solver"
    | "large-strain"
    | "locking"
    | "jolt"
    | "window"
    | "mesh-dependent"
    | "joined-grains"
    | "straightened-cells"
    | "interface-probe"
    | "empty-grains"
    | "inexact-constraint"
    | "ill-conditioned";
  message: string;
}
