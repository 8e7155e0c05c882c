/*
 * Free memory: the heap grows up from the program, and threads' regions grow down from the end of RAM.
 * Regions do not come from malloc because it clears what it returns, which would touch every stack page.
 */
#include "internal.h"

extern char __free_memory[];

static struct {
  Word lock;
  uintptr_t heap_end;
  uintptr_t regions_start;
  Region *free_regions;
} OWN_LINE free_memory;

static void find_memory(void) {
  enum { HEAP_BASE, HEAP_LIMIT, STACK_BASE, STACK_LIMIT, FIELDS };
  /* The call takes the address of a pointer to the block; the block's first word serves as that pointer. */
  uintptr_t block[FIELDS] = {(uintptr_t)block};
  __faultline_semihost(SYS_HEAPINFO, block);
  uintptr_t start = (uintptr_t)__free_memory, end = block[HEAP_LIMIT] & -CACHE_LINE;
  free_memory.heap_end = start;
  free_memory.regions_start = end > start ? end : start;
}

static size_t unused_memory(void) { return free_memory.regions_start - free_memory.heap_end; }

void *sbrk(ptrdiff_t change) {
  lock(&free_memory.lock);
  uintptr_t old_end = free_memory.heap_end;
  bool fits = change >= 0 ? (size_t)change <= unused_memory()
                          : -(size_t)change <= old_end - (uintptr_t)__free_memory;
  if (fits) free_memory.heap_end += change;
  unlock(&free_memory.lock);
  return fits ? (void *)old_end : (void *)fail_with(ENOMEM);
}

static Region *reuse_region(size_t size) {
  Region **best = NULL;
  for (Region **link = &free_memory.free_regions; *link; link = &(*link)->next_free) {
    if ((*link)->size >= size && (!best || (*link)->size < (*best)->size)) best = link;
    if ((*link)->size == size) break;
  }
  if (!best) return NULL;
  Region *region = *best;
  *best = region->next_free;
  return region;
}

static Region *carve_region(size_t size) {
  if (size + sizeof(Region) > unused_memory()) return NULL;
  Region *region = (Region *)free_memory.regions_start - 1;
  region->size = size;
  free_memory.regions_start = (uintptr_t)region - size;
  return region;
}

/* Returns a header with at least `size` bytes below it, or null. */
static Region *take_region(size_t size) {
  size = align_up(size, CACHE_LINE);
  lock(&free_memory.lock);
  Region *region = reuse_region(size);
  if (!region) region = carve_region(size);
  unlock(&free_memory.lock);
  return region;
}

static void return_region(Region *region) {
  lock(&free_memory.lock);
  region->next_free = free_memory.free_regions;
  free_memory.free_regions = region;
  unlock(&free_memory.lock);
}
