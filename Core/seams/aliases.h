/* The last step in building an overlay. */
#ifndef HC_SEAMS_ALIASES_H
#define HC_SEAMS_ALIASES_H

#include "seams/spot_outline.h"

/* Fills the overlay's `aliases` and `true_keys`. False if memory is out. */
bool hc_overlay_find_aliases(hc_overlay *overlay);

#endif
