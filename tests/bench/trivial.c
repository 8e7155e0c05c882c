/* All that a run of this costs is start-up. */
#include <stdio.h>

int main(void) { return puts("hello") < 0; }
