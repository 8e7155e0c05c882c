/* Stacks of a chosen size or place. */
#include "show.h"

static void *fill_stack(void *size) {
  volatile char frame[(size_t)size];
  for (size_t i = 0; i < (size_t)size; i += 512) frame[i] = 1;
  volatile uintptr_t deepest = (uintptr_t)frame;
  return (void *)deepest;
}

static pthread_t start(const pthread_attr_t *attributes, size_t frame_size) {
  pthread_t thread;
  SHOW_ERROR(pthread_create(&thread, attributes, fill_stack, (void *)frame_size));
  return thread;
}

static uintptr_t deepest_address(pthread_t thread) {
  void *result;
  pthread_join(thread, &result);
  return (uintptr_t)result;
}

int main(void) {
  pthread_attr_t attributes;
  size_t size;
  pthread_attr_init(&attributes);
  SHOW_ERROR(pthread_attr_setstacksize(&attributes, 16));
  SHOW_ERROR(pthread_attr_setstacksize(&attributes, 2 << 20));
  pthread_attr_getstacksize(&attributes, &size);
  SHOW(size);

  /* Were the first stack too small, the second would lie within its frame. */
  pthread_t deep = start(&attributes, 1 << 20), shallow = start(NULL, 16);
  uintptr_t deep_frame = deepest_address(deep), shallow_frame = deepest_address(shallow);
  SHOW(shallow_frame < deep_frame || shallow_frame > deep_frame + (1 << 20));

  static _Alignas(4096) char stack[256 << 10];
  pthread_attr_setstack(&attributes, stack, sizeof stack);
  SHOW(deepest_address(start(&attributes, 16)) - (uintptr_t)stack < sizeof stack);
  pthread_attr_destroy(&attributes);

  /* main has 8 MiB, so 4 MiB of frame stays clear of the threads' stacks below it. */
  uintptr_t main_frame = (uintptr_t)fill_stack((void *)(4 << 20));
  SHOW(deep_frame < main_frame || deep_frame > main_frame + (4 << 20));
  return 0;
}
