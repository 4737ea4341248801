// The loader that emscripten writes beside the module. It is no part of the package's API.
export default function createModule(settings: object): Promise<any>;
