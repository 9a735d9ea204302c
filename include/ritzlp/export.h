/* Marks what the shared library exports. Everything else in it is hidden. */
#ifndef RITZLP_EXPORT_H
#define RITZLP_EXPORT_H

#include "ritzlp/version.h"

#define RITZLP_API __attribute__((visibility("default")))

/* For a C++ function that takes or returns a struct which may grow between releases. The tag is
 * part of its symbol, and changes with those layouts. So a program that was compiled for other
 * layouts stops with an undefined symbol, and cannot corrupt its memory. */
#define RITZLP_LAYOUT_API __attribute__((visibility("default"), abi_tag("layout3")))

#endif
