/* The version of these headers, for C and C++. The build takes its own from here. */
#ifndef RITZLP_VERSION_H
#define RITZLP_VERSION_H

#define RITZLP_VERSION_MAJOR 0
#define RITZLP_VERSION_MINOR 3
#define RITZLP_VERSION_PATCH 0

#define RITZLP_QUOTE_(text) #text
#define RITZLP_JOIN_(major, minor, patch) \
  RITZLP_QUOTE_(major) "." RITZLP_QUOTE_(minor) "." RITZLP_QUOTE_(patch)
#define RITZLP_VERSION \
  RITZLP_JOIN_(RITZLP_VERSION_MAJOR, RITZLP_VERSION_MINOR, RITZLP_VERSION_PATCH)

/* For the preprocessor: #if RITZLP_VERSION_AT_LEAST(0, 2) */
#define RITZLP_VERSION_AT_LEAST(major, minor) \
  (RITZLP_VERSION_MAJOR > (major) ||          \
   (RITZLP_VERSION_MAJOR == (major) && RITZLP_VERSION_MINOR >= (minor)))

#endif
