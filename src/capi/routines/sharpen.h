#define UNGIBBS_SHARPENER_SIZE(real, len, capacity) UNGIBBS_BYTES(real, 56 * (len) + 156 * (capacity), 4 * (capacity) + 12)
