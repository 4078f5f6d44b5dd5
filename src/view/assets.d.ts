// Style sheets are imported as text; see bundles.js.
declare module "*.css" {
  const text: string;
  export default text;
}
