// What the pages' scripts are given. docs/plan.schema.json describes a result in full.

type Child = Node | string | false | 0 | null | undefined;
type Vector = THREE.Vector3;
type Mesh = THREE.Mesh;
type Geometry = THREE.BufferGeometry;
type Object3D = THREE.Object3D;
/** Named by the types of three.js, and no longer by those of browsers. */
type VRDisplay = unknown;

/** From plan_page.c. */
interface PlanData {
  headline: string;
  result: Result;
  /** Of the plan, and then of each alternative. */
  thumbnails: (Thumbnail | null)[];
  meshes: PackedMesh[];
}

interface Result {
  format: string;
  source: { file: string; units: string; body?: number };
  profile: Profile;
  part: { axis: number[]; length_mm: number; bodies: number };
  section: { origin: number[]; u: number[]; v: number[]; rings: number[][][] };
  plan: PlanOption;
  alternatives: PlanOption[];
  reason?: string;
  diagnosis: Diagnosis | null;
  warnings: { code: string; message: string }[];
}

interface Profile {
  name: string;
  goal: string;
  load: string;
  layer_height_mm: number;
  bed_width_mm: number | null;
  bed_depth_mm: number | null;
  max_height_mm: number | null;
  bed_outline_mm: number[][] | null;
}

interface Diagnosis {
  message: string;
  limit?: string;
  remedies?: Remedy[];
}

interface Remedy {
  message: string;
  flags: string[];
}

interface PlanOption {
  label: string;
  flags: string[];
  wins: string[];
  given: boolean;
  support_free: boolean;
  cuts: Cut[];
  pieces: Piece[];
  gluing: Joint[];
  pins?: Pins;
  copies?: number;
  /** With several copies: what is on each. */
  plates?: { name: string; transform: number[][] }[][];
  strength: Record<string, { ratio: number; limited_by: string | null; point: number[] | null }>;
  estimate: { filament_g: number; print_minutes: number; handwork_minutes: number };
}

interface Cut {
  point: number[];
  normal: number[];
  joint: string | null;
  discard?: boolean;
  slope?: number;
  lap?: { height_mm: number };
}

interface Joint {
  /** In which the first of its two groups of pieces is pushed. */
  direction: number[];
  cut: number;
  pieces: string[][];
}

interface Piece {
  name: string;
  sides: number[];
  build_direction: number[];
  transform: number[][];
  height_mm: number;
  layers: number;
  support_free: boolean;
  support_volume_mm3: number;
  obstacle?: { point: number[] };
  plate: number | null;
  unsupported: Record<string, number>;
}

interface Pins {
  section: string;
  width_mm: number;
  length_mm: number;
  plate?: number | null;
  sites: { point: number[]; axis: number[]; across: number[]; pieces: string[] }[];
}

interface PackedMesh {
  name: string;
  /** From 1, or 0 if it fits none. */
  plate: number;
  origin: number[];
  /** The length of one unit of its coordinates. */
  grain: number;
  points: number;
  /** How many are plain, spanned and supported. */
  triangles: number[];
  packed: string;
}

/** From thumbnail.c. */
interface Thumbnail {
  /** The path of the rings. */
  section: string;
  /** The path of the edges that need support. */
  blocking?: string;
  pieces: ThumbnailPiece[];
}

interface ThumbnailPiece {
  /** A path round its share of the section, if the section runs through it. */
  cell?: string;
  /** If it also lies: its middle, and the direction that is up on the printer. */
  up?: number[];
  /** 1 if the axis points up on the printer, -1 if it points down, and 0 if it lies. */
  stands: number;
  /** Its left, right, top and bottom in the bar, from 0 to 1. */
  lane: number[];
  /** Whether a scarf is at its left, and at its right. */
  scarfs?: number[];
}

/** A row of report/page.c. One that failed has only `file`, `body` and `error`. */
interface Part {
  file: string;
  body?: number;
  /** Its code and its message, like each of the warnings. */
  error?: string[];
  warnings?: string[][];
  kind: string;
  free: boolean;
  oversize?: boolean;
  pieces: number;
  plates: number;
  layers: number;
  standing: number;
  support: number;
  overhang: number;
  length: number;
  /** This and the next three are missing from the results of earlier releases. */
  load?: string;
  strength?: number;
  grams?: number;
  minutes?: number;
  shape?: string;
  profile?: string;
  allowed?: number;
  diagnosis?: string;
  least?: number;
  limited?: boolean;
  folder?: string;
  link?: string;
  picture?: Thumbnail;
}
