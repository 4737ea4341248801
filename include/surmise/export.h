/* Marks what the shared library exports. Everything else in it is hidden. */
#pragma once

#if defined(_WIN32) && defined(SURMISE_BUILDING)
#define SURMISE_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SURMISE_API __attribute__((visibility("default")))
#else
#define SURMISE_API
#endif
