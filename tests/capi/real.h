/* The float type of a test program: double with -DDOUBLE, and otherwise float. */

#include <stdio.h>
#include <stdlib.h>

#include "ungibbs.h"

#ifdef DOUBLE
typedef double real;
#define U(name) ungibbs_##name##_f64
#else
typedef float real;
#define U(name) ungibbs_##name##_f32
#endif

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
