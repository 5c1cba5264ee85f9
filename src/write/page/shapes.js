// Unpacks the meshes of plan_page.c for three.js.
"use strict";

/**
 * @typedef {object} Shape A mesh in its place on the bed.
 * @property {string} name
 * @property {number} plate
 * @property {Geometry} whole
 * @property {Geometry[]} marked Its plain, spanned and supported triangles.
 * @property {Geometry} [creases]
 * @property {Vector[]} extremes Its outermost points in some directions, those of x, y and z first.
 *
 * @typedef {THREE.BufferAttribute} Attribute
 */

// Edges sharper than this are drawn as lines.
const CREASE_ANGLE = (25 * Math.PI) / 180;
// A page with more triangles draws no creases, and sketches of about the second number while it moves.
const MOST_PLAIN_TRIANGLES = 200000;
const SKETCH_TRIANGLES = 60000;
// A triangle of fewer grains than this in width has a normal that is mostly rounding.
const SLIVER_GRAINS = 8;
// The normals of a cube's faces, edges and corners, without their opposites.
const DIRECTIONS = [
  [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1],
  [1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1],
];

/** @type {(position: Attribute, index: Attribute) => Geometry} */
function indexed(position, index) {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", position);
  geometry.setIndex(index);
  return geometry;
}

/**
 * Both ways along each of `directions`.
 * @type {(position: Attribute, directions: number[][]) => Vector[]}
 */
function extremesOf(position, directions) {
  const { array } = position;
  return directions.flatMap(([x, y, z]) => {
    let [lowest, highest, low, high] = [0, 0, Infinity, -Infinity];
    for (let i = 0; i < array.length; i += 3) {
      const level = x * array[i] + y * array[i + 1] + z * array[i + 2];
      if (level < low) [low, lowest] = [level, i];
      if (level > high) [high, highest] = [level, i];
    }
    return [lowest, highest].map((i) => new THREE.Vector3().fromBufferAttribute(position, i / 3));
  });
}

/**
 * @param {Attribute} position
 * @param {ArrayLike<number>} corners
 * @param {number} grain
 * @returns {Geometry} The sharp edges. THREE.EdgesGeometry would add those of slivers.
 */
function creasesOf(position, corners, grain) {
  /** @type {Map<number, Vector>} */
  const normalBeside = new Map();
  const [ends, triangle] = [/** @type {number[]} */ ([]), new THREE.Triangle()];
  const { a, b, c } = triangle;
  for (let i = 0; i < corners.length; i += 3) {
    for (const [k, point] of [a, b, c].entries()) point.fromBufferAttribute(position, corners[i + k]);
    const longest = Math.max(a.distanceTo(b), b.distanceTo(c), c.distanceTo(a));
    if (2 * triangle.getArea() <= SLIVER_GRAINS * grain * longest) continue;
    const normal = triangle.getNormal(new THREE.Vector3());
    for (let k = 0; k < 3; k++) {
      const [from, to] = [corners[i + k], corners[i + ((k + 1) % 3)]];
      const other = normalBeside.get(to * position.count + from);
      if (!other) normalBeside.set(from * position.count + to, normal);
      else if (normal.angleTo(other) > CREASE_ANGLE) ends.push(from, to);
    }
  }
  return indexed(position, new THREE.Uint32BufferAttribute(ends, 1));
}

/**
 * Merges the points in each cell of a grid, and keeps the triangles that still have three.
 * @param {Attribute} position
 * @param {THREE.Box3} box
 * @param {Uint32Array[]} groups The corners of the triangles of each mark.
 * @param {number} wanted About how many triangles are to be left.
 * @returns {number[][]} The same groups.
 */
function sketchOf(position, box, groups, wanted) {
  const { x, y, z } = box.getSize(new THREE.Vector3());
  const cell = Math.sqrt((4 * (x * y + y * z + z * x)) / wanted);
  const [columns, rows] = [x, y].map((size) => Math.floor(size / cell) + 1);
  const [firstIn, merged, point] = [new Map(), new Uint32Array(position.count), new THREE.Vector3()];
  for (let i = 0; i < position.count; i++) {
    point.fromBufferAttribute(position, i).sub(box.min).divideScalar(cell).floor();
    const key = point.x + columns * (point.y + rows * point.z);
    if (!firstIn.has(key)) firstIn.set(key, i);
    merged[i] = firstIn.get(key);
  }
  return groups.map((corners) => {
    const kept = [];
    for (let i = 0; i < corners.length; i += 3) {
      const [a, b, c] = [merged[corners[i]], merged[corners[i + 1]], merged[corners[i + 2]]];
      if (a !== b && b !== c && c !== a) kept.push(a, b, c);
    }
    return kept;
  });
}

/**
 * @param {PackedMesh} mesh
 * @returns {{position: Attribute, groups: Uint32Array[]}} With the corners of each mark's triangles.
 */
function decode({ origin, grain, points, triangles, packed }) {
  const bytes = atob(packed);
  let at = 0;
  const nextStep = () => {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) value |= ((byte = bytes.charCodeAt(at++)) & 127) << shift;
    return (value >>> 1) ^ -(value & 1);
  };
  const coordinates = new Float32Array(3 * points);
  const last = [0, 0, 0];
  for (let i = 0; i < coordinates.length; i++) coordinates[i] = origin[i % 3] + grain * (last[i % 3] += nextStep());
  const groups = triangles.map((number) => new Uint32Array(3 * number));
  let corner = 0;
  for (const corners of groups) for (let i = 0; i < corners.length; i++) corners[i] = corner += nextStep();
  return { position: new THREE.BufferAttribute(coordinates, 3), groups };
}

/**
 * All of a shape's geometries share their buffers, and each draws a range of the corners. One with a
 * sketch has both its ranges in `userData`.
 * @param {PackedMesh} mesh
 * @param {number} trianglesOnPage
 * @param {number[]} axis The part's, in the frame of the bed.
 * @returns {Shape}
 */
function unpack(mesh, trianglesOnPage, axis) {
  const { position, groups } = decode(mesh);
  const extremes = extremesOf(position, [...DIRECTIONS, axis]);
  const box = new THREE.Box3().setFromPoints(extremes);
  const [marks, isLarge] = [groups.length, trianglesOnPage > MOST_PLAIN_TRIANGLES];
  const wanted = SKETCH_TRIANGLES * (sum(mesh.triangles, Number) / trianglesOnPage);
  const hasSketch = isLarge && wanted > SKETCH_TRIANGLES / 100;
  /** @type {ArrayLike<number>[]} */
  const lists = hasSketch ? [...groups, ...sketchOf(position, box, groups, wanted)] : groups;
  /** @type {(first?: number, end?: number) => number} */
  const lengthOf = (first, end) => sum(lists.slice(first, end), ({ length }) => length);
  const index = new THREE.BufferAttribute(new Uint32Array(lengthOf()), 1);
  for (const [i, list] of lists.entries()) index.set(list, lengthOf(0, i));

  /** @type {(first: number, end: number) => Geometry} */
  const geometry = (first, end) => {
    const [full, sketch] = [0, marks].map((skip) => [lengthOf(0, skip + first), lengthOf(skip + first, skip + end)]);
    const made = indexed(position, index);
    made.setDrawRange(full[0], full[1]);
    made.userData = hasSketch ? { full, sketch } : {};
    return Object.assign(made, { boundingBox: box, boundingSphere: box.getBoundingSphere(new THREE.Sphere()) });
  };
  return {
    name: mesh.name,
    plate: mesh.plate,
    whole: geometry(0, marks),
    marked: groups.map((_, mark) => geometry(mark, mark + 1)),
    extremes,
    creases: isLarge ? undefined : creasesOf(position, index.array, mesh.grain),
  };
}
