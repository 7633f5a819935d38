// Prints the Khronos validator's issues for one glTF file, as JSON.
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[2]));
require("gltf-validator")
    .validateBytes(bytes)
    .then((report) => console.log("RESULT " + JSON.stringify(report.issues)));
