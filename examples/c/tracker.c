/* The least that a program needs for the tracker. With -DEMPTY it has none, which shows what the tracker adds. */

#include "ungibbs.h"

#ifndef EMPTY
/* A probe that overshoots by a quarter. `dering --source c` prints such a table. */
static const float table[] = {0, 0, 0, 0, 0.4f, 1, 1.3f, 1.1f, 0.9f, 1, 1, 1, 1};
static const ungibbs_response_f32 probe = {table, sizeof table / sizeof *table, 1e-3f};
static UNGIBBS_WORKSPACE(tracker, UNGIBBS_TRACKER_SIZE(float, sizeof table / sizeof *table));

static void on_edge(void *found, uint64_t sample, const ungibbs_edge_f32 *edge) {
    *(int *)found += sample == 100 && edge->height > 2990 && edge->height < 3010;
}
#endif

int main(void) {
    /* A block from the converter, with a step of 3000 counts behind that probe. */
    static uint16_t block[200] = {[100] = 200, 2850, 3300, 2950};
    int found = 0;
    for (int j = 104; j < 200; j++) block[j] = 3000;
#ifndef EMPTY
    if (ungibbs_tracker_init_f32(tracker, sizeof tracker, &probe) != UNGIBBS_OK) return 1;
    if (ungibbs_tracker_process_u16_f32(tracker, block, 200, on_edge, &found) != UNGIBBS_OK) return 1;
    if (found != 1) return 1;
#endif
    return block[150] + found < 2990;
}
