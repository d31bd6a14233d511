// Just enough of a module loader for Vega's parts. They end up in one object, `vega`.
const vega = {};
const vegaModules = {};
function define(needs, build) {
  const exports = (vegaModules[define.next] = {});
  build(...needs.map((name) => (name === "exports" ? exports : vegaModules[name.replace("selections", "selection")])));
  if (/transforms$|encode$/.test(define.next)) Object.assign(vega.transforms, exports);
  else Object.assign(vega, exports);
}
define.amd = true;
