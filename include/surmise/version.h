/* The version of these headers. `surmise_version()` gives that of the library. */
#pragma once

#define SURMISE_VERSION_MAJOR 0
#define SURMISE_VERSION_MINOR 1
#define SURMISE_VERSION_PATCH 0
#define SURMISE_VERSION_STRING "0.1.0"

/* For `#if`: whether the headers are of this version or a later one. */
#define SURMISE_VERSION_AT_LEAST(major, minor, patch)                                        \
  (SURMISE_VERSION_MAJOR * 1000000 + SURMISE_VERSION_MINOR * 1000 + SURMISE_VERSION_PATCH >= \
   (major)*1000000 + (minor)*1000 + (patch))
