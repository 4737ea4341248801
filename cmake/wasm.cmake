# The WebAssembly module, and the two folders that are made of it: the npm package and the playground.
set(wasm_folder ${PROJECT_SOURCE_DIR}/src/wasm)

# The module exports the whole C API.
file(READ include/surmise/surmise.h c_header)
string(REGEX MATCHALL "surmise_[a-z_]+\\(" wasm_exports "${c_header}")
list(TRANSFORM wasm_exports REPLACE "(.*)\\(" "_\\1")
list(JOIN wasm_exports , wasm_exports)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/surmise/surmise.h)

add_executable(surmise_wasm src/wasm/module/system.cpp src/wasm/module/memory.cpp)
target_compile_options(surmise_wasm PRIVATE ${surmise_warnings})
target_link_libraries(surmise_wasm PRIVATE surmise_c)
target_link_options(surmise_wasm PRIVATE
  --no-entry -fwasm-exceptions -sWASM_BIGINT -sFILESYSTEM=0 "SHELL:--js-library \"${wasm_folder}/module/host.js\""
  -sEXPORTED_FUNCTIONS=_malloc,_free,${wasm_exports} -sEXPORTED_RUNTIME_METHODS=addFunction -sALLOW_TABLE_GROWTH
  # The glue for the web needs nothing that Node lacks, since the package loads the module itself.
  -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web
  # The stack is as large as a native thread's. Below 2 GB, an address is a positive number in JavaScript.
  -sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB)
set_target_properties(surmise_wasm PROPERTIES OUTPUT_NAME surmise RUNTIME_OUTPUT_DIRECTORY module
                                              LINK_DEPENDS ${wasm_folder}/module/host.js)
# Debian's emscripten needs Debian's modules for Node, which only Debian's own Node finds by itself.
set_target_properties(surmise_wasm PROPERTIES CXX_LINKER_LAUNCHER
                      "${CMAKE_COMMAND};-E;env;NODE_PATH=/usr/share/nodejs")

add_custom_target(wasm ALL COMMAND node ${wasm_folder}/assemble.mjs ${PROJECT_BINARY_DIR} ${PROJECT_VERSION})
add_dependencies(wasm surmise_wasm)
