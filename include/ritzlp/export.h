/* Marks what the shared library exports. Everything else in it is hidden. */
#ifndef RITZLP_EXPORT_H
#define RITZLP_EXPORT_H

#include "ritzlp/version.h"

#define RITZLP_API __attribute__((visibility("default")))

#endif
