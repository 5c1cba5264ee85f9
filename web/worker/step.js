// STEP, which Open CASCADE turns into a binary STL, as src/platform/step.c has it do for the program.
"use strict";

const MESHING = {
  linearUnit: "millimeter",
  linearDeflectionType: "absolute_value",
  linearDeflection: 0.01,
  angularDeflection: (10 * Math.PI) / 180,
};
/** As in module/host.h. */
const [UNREAD, FACES_MISSING] = [-1, -2];

/** @type {(meshes: StepMesh[]) => Uint8Array} */
function stlOf(meshes) {
  const [HEADER, FACET, NORMAL] = [84, 50, 12];
  const facets = meshes.reduce((total, { index }) => total + index.array.length / 3, 0);
  const view = new DataView(new ArrayBuffer(HEADER + FACET * facets));
  view.setUint32(HEADER - 4, facets, true);
  let corners = 0;
  for (const { index, attributes } of meshes)
    for (const point of index.array) {
      const at = HEADER + FACET * Math.floor(corners / 3) + NORMAL + 12 * (corners++ % 3);
      for (let k = 0; k < 3; k++) view.setFloat32(at + 4 * k, attributes.position.array[3 * point + k], true);
    }
  return new Uint8Array(view.buffer);
}

/**
 * Returns the STL, or why there is none.
 * @type {(converter: Converter, text: Uint8Array) => Uint8Array | number}
 */
function convertStep(converter, text) {
  const { success, meshes } = converter.ReadStepFile(text, MESHING);
  if (!success || !meshes.some(({ index }) => index.array.length)) return UNREAD;
  const lacksFaces = meshes.some((mesh) => mesh.brep_faces.some(({ first, last }) => last < first));
  return lacksFaces ? FACES_MISSING : stlOf(meshes);
}
