/*
 * Solves one implicit step of heat flow on a square plate by red-black successive over-relaxation.
 *
 * Each thread owns a tile and reads only the edges of the four tiles around it. A point's neighbours all
 * have the other colour, so the order within a half-sweep does not matter. The right-hand side is made
 * from a known answer, which the result is compared with.
 */
#include "workload.h"

#define MAX_SIDE 704
/* The equation at a point is DIAGONAL * point - its four neighbours = source. */
#define DIAGONAL 4.5
/* The best factor for that equation. With it, a sweep leaves about 0.37 of the error on any size of grid. */
#define RELAXATION 1.372
#define SWEEPS 24
#define TOLERANCE 1e-8

static const unsigned SIDES[SIZE_COUNT] = {22, 128, MAX_SIDE};

typedef struct {
  Range rows, columns;
} Tile;

typedef struct {
  uint64_t checksum;
  double error;
} OWN_LINE Findings;

/* The stride includes a border that stays at zero. */
static unsigned side, stride;
static double plate[(MAX_SIDE + 2) * (MAX_SIDE + 2)] OWN_LINE;
static double sources[(MAX_SIDE + 2) * (MAX_SIDE + 2)] OWN_LINE;
static Findings findings[MAX_THREADS];

static inline uint32_t index_of(unsigned row, unsigned column) { return (row + 1) * stride + column + 1; }

/* The known answer. Row or column -1 wraps round to a large number, and so counts as border too. */
static inline double answer_at(unsigned row, unsigned column) {
  return row < side && column < side ? random_real_at(row * side + column) : 0;
}

/* Tiles are as near to square as the number of threads allows. A prime number gives strips. */
static Tile tile_of(unsigned thread) {
  unsigned across = 1;
  for (unsigned divisor = 2; divisor * divisor <= thread_count; divisor++)
    if (thread_count % divisor == 0) across = divisor;
  unsigned down = thread_count / across;
  return (Tile){part_of(side, thread / across, down), part_of(side, thread % across, across)};
}

static void make_sources(Tile tile) {
  for (unsigned row = tile.rows.begin; row < tile.rows.end; row++)
    for (unsigned column = tile.columns.begin; column < tile.columns.end; column++) {
      double around = answer_at(row - 1, column) + answer_at(row + 1, column) + answer_at(row, column - 1) +
                      answer_at(row, column + 1);
      sources[index_of(row, column)] = DIAGONAL * answer_at(row, column) - around;
    }
}

static void relax(Tile tile, unsigned colour) {
  for (unsigned row = tile.rows.begin; row < tile.rows.end; row++) {
    unsigned first = tile.columns.begin + (row + tile.columns.begin + colour) % 2;
    for (uint32_t i = index_of(row, first); i < index_of(row, tile.columns.end); i += 2) {
      double around = plate[i - stride] + plate[i + stride] + plate[i - 1] + plate[i + 1];
      plate[i] += RELAXATION * ((sources[i] + around) * (1 / DIAGONAL) - plate[i]);
    }
  }
}

static Findings examine(Tile tile) {
  Findings found = {0};
  for (unsigned row = tile.rows.begin; row < tile.rows.end; row++)
    for (unsigned column = tile.columns.begin; column < tile.columns.end; column++) {
      uint32_t i = index_of(row, column);
      found.checksum += checksum_real(i, plate[i]);
      found.error = worse_error(found.error, plate[i] - answer_at(row, column));
    }
  return found;
}

static void work(unsigned thread) {
  Tile mine = tile_of(thread);
  make_sources(mine);
  begin_region(thread);
  for (unsigned half_sweep = 0; half_sweep < 2 * SWEEPS; half_sweep++) {
    if (half_sweep > 0) wait_for_team();
    relax(mine, half_sweep % 2);
  }
  end_region(thread);
  findings[thread] = examine(mine);
}

int main(int argc, char **argv) {
  side = SIDES[parse_arguments("grid", argc, argv)];
  stride = side + 2;
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.error = worse_error(all.error, findings[thread].error);
  }
  printf("grid: %u x %u points, %u sweeps\n", side, side, SWEEPS);
  printf("solution error: %.3e\n", all.error);
  print_verdict(all.checksum, all.error < TOLERANCE);
  return 0;
}
