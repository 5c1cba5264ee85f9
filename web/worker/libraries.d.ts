// What the worker uses of the two scripts that Emscripten made.

interface LoaderOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
  print(line: string): void;
  printErr(line: string): void;
}

interface Terracut {
  FS: {
    mkdir(path: string): void;
    chdir(path: string): void;
    unlink(path: string): void;
    writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
  };
  HEAPU8: Uint8Array<ArrayBuffer>;
  UTF8ToString(address: number): string;
  _malloc(size: number): number;
  _free(address: number): void;
  _forget_part(): void;
  _run_words(address: number, size: number): number;
}

interface StepMesh {
  attributes: { position: { array: number[] } };
  index: { array: number[] };
  brep_faces: { first: number; last: number }[];
}

interface Converter {
  ReadStepFile(text: Uint8Array, options: object): { success: boolean; meshes: StepMesh[] };
}

declare function createModule(options: LoaderOptions): Promise<Terracut>;
declare function occtimportjs(options: LoaderOptions): Promise<Converter>;
