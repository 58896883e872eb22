#define UNGIBBS_QUICK_SIZE(real, capacity) (UNGIBBS_BYTES(real, 26 * (capacity) + 400, 12) + 16 * (size_t)(capacity))
