#define UNGIBBS_TRACKER_SIZE(real, table_len) \
    (UNGIBBS_BYTES(real, 64 + ((table_len) <= 177 ? 256 : 2 * (table_len) + 160), 16) + 96)
