/* What reading may cost. docs/formats.md lists these, with those of source/limits.h. */
#ifndef HC_GISMO_LIMITS_H
#define HC_GISMO_LIMITS_H

enum {
  HC_MAX_UNPACKED_GIB = 4,        /* of one file */
  HC_MAX_PACKING_RATIO = 200,     /* of a file that unpacks to more than... */
  HC_ANY_RATIO_MIB = 256,         /* ...this */
  HC_MAX_NESTING = 256,           /* of elements */
  HC_MAX_INCLUDE_DEPTH = 32,      /* of files */
  HC_MAX_UNIFORM_KNOTS = 1 << 24, /* made up for one file and those that it includes */
  HC_MAX_PATCH_USES = 256,        /* MultiPatch elements that share one Geometry */
};

#endif
