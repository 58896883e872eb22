#define UNGIBBS_LEARNER_SIZE(real, span, samples) \
    (UNGIBBS_BYTES(real, 2 * (span) * (span) + 24 * (span) + (samples) + 4, 24) + 16 * (size_t)(span))
#define UNGIBBS_RESTORER_SIZE(real, len, capacity, span) \
    (UNGIBBS_DERING_SIZE(real, len, capacity) + UNGIBBS_LEARNER_SIZE(real, span, 32 * (span)) + \
     UNGIBBS_BYTES(real, 3 * (len) + 17 * (capacity), 8))
#define UNGIBBS_RESTORER_STREAM_SIZE(real, len, capacity, span) \
    (UNGIBBS_RESTORER_SIZE(real, len, capacity, span) + UNGIBBS_BYTES(real, 3 * (len) + 8, 8) + 48)
