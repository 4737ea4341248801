// Tells emscripten that system.cpp's imports are those of the object `host` that the package gives the module.
mergeInto(LibraryManager.library, {
  surmise_host_now: function () {
    return Module["host"].now();
  },
  surmise_host_size: function (path) {
    return Module["host"].size(path);
  },
  surmise_host_read: function (path, size) {
    return Module["host"].read(path, size);
  },
  surmise_host_resolve: function (path) {
    return Module["host"].resolve(path);
  },
});
