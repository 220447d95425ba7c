/* The parameters along each axis of each patch at which joints start and end. Those that nearly
 * fall together are made one, so that boxes can be compared exactly. */
#ifndef HC_SEAMS_STATIONS_H
#define HC_SEAMS_STATIONS_H

#include "seams/joints.h"

typedef struct hc_station {
  double u;
  int32_t next; /* along the same axis, by age; 0 at the end */
} hc_station;

/* Starts as {0}. */
typedef struct hc_station_list {
  HC_LIST(hc_station) items; /* the first are the ends of the domains: [patch][axis][2] */
  double (*slack)[3];        /* for each patch */
  bool failed;               /* memory ran out */
} hc_station_list;

/* False if memory is out. */
bool hc_stations_start(hc_station_list *stations, const hc_joints *joints, const hcmap_grid *grid,
                       const hc_breaks *breaks);
void hc_stations_free(hc_station_list *stations);

/* Moves the bounds of a box to stations, and makes those that are lacking. */
void hc_stations_snap(hc_station_list *stations, hc_box *box);

#endif
