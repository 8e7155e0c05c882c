/*
 * Factors a dense matrix into L and U, in place and block by block, then solves a system with the factors.
 *
 * The matrix is diagonally dominant, so it needs no pivoting. A block is written only by its owner and
 * gets its updates in the same order whoever that is, so the bits do not depend on the number of threads.
 */
#include "workload.h"

#define BLOCK 8
#define MAX_BLOCKS 72
#define MAX_ORDER (MAX_BLOCKS * BLOCK)
#define TOLERANCE 1e-12

static const unsigned BLOCKS[SIZE_COUNT] = {6, 22, MAX_BLOCKS};

typedef double Block[BLOCK][BLOCK];

typedef struct {
  uint64_t checksum;
} OWN_LINE Findings;

/* Along one side of the matrix. */
static unsigned blocks, order;
static Block matrix[MAX_BLOCKS * MAX_BLOCKS] OWN_LINE;
/* First the right-hand side, chosen so that every unknown is 1; then the solution. */
static double solution[MAX_ORDER] OWN_LINE;
static Findings findings[MAX_THREADS];

static inline Block *block_at(unsigned row, unsigned column) { return &matrix[row * blocks + column]; }

static inline double *element_at(unsigned row, unsigned column) {
  return &(*block_at(row / BLOCK, column / BLOCK))[row % BLOCK][column % BLOCK];
}

/* An odd stride keeps a column of blocks from falling to one thread when their count is a power of two. */
static inline int owns(unsigned thread, unsigned row, unsigned column) {
  return (row * (blocks | 1) + column) % thread_count == thread;
}

static void fill_rows(Range rows) {
  for (unsigned row = rows.begin; row < rows.end; row++) {
    double sum = 0;
    for (unsigned column = 0; column < order; column++) {
      double value = random_real_at(row * order + column) + (row == column ? order : 0);
      *element_at(row, column) = value;
      sum += value;
    }
    solution[row] = sum;
  }
}

/* Finishes a block of L, below the diagonal block: solves X U = block. */
static void finish_lower(Block block, Block diagonal) {
  for (int i = 0; i < BLOCK; i++)
    for (int k = 0; k < BLOCK; k++) {
      double factor = block[i][k] /= diagonal[k][k];
      for (int j = k + 1; j < BLOCK; j++) block[i][j] -= factor * diagonal[k][j];
    }
}

/* Finishes a block of U, to the right of the diagonal block: solves L X = block. */
static void finish_upper(Block block, Block diagonal) {
  for (int i = 1; i < BLOCK; i++)
    for (int k = 0; k < i; k++)
      for (int j = 0; j < BLOCK; j++) block[i][j] -= diagonal[i][k] * block[k][j];
}

static void factor_diagonal(Block block) {
  for (int k = 0; k < BLOCK; k++)
    for (int i = k + 1; i < BLOCK; i++) {
      double factor = block[i][k] /= block[k][k];
      for (int j = k + 1; j < BLOCK; j++) block[i][j] -= factor * block[k][j];
    }
}

static void subtract_product(Block block, Block lower, Block upper) {
  for (int i = 0; i < BLOCK; i++)
    for (int j = 0; j < BLOCK; j++) {
      double value = block[i][j];
#pragma GCC unroll 8
      for (int k = 0; k < BLOCK; k++) value -= lower[i][k] * upper[k][j];
      block[i][j] = value;
    }
}

static void factor(unsigned thread) {
  for (unsigned step = 0; step < blocks; step++) {
    Block *diagonal = block_at(step, step);
    if (owns(thread, step, step)) factor_diagonal(*diagonal);
    wait_for_team();
    for (unsigned other = step + 1; other < blocks; other++) {
      if (owns(thread, other, step)) finish_lower(*block_at(other, step), *diagonal);
      if (owns(thread, step, other)) finish_upper(*block_at(step, other), *diagonal);
    }
    wait_for_team();
    /* No barrier follows: the next diagonal block is factored by the thread that updates it here. */
    for (unsigned row = step + 1; row < blocks; row++)
      for (unsigned column = step + 1; column < blocks; column++)
        if (owns(thread, row, column))
          subtract_product(*block_at(row, column), *block_at(row, step), *block_at(step, column));
  }
}

/* Takes what the unknowns of one block column contribute out of one block row of the right-hand side. */
static void eliminate(unsigned row, unsigned column) {
  for (int i = 0; i < BLOCK; i++) {
    double value = solution[row * BLOCK + i];
    for (int j = 0; j < BLOCK; j++) value -= (*block_at(row, column))[i][j] * solution[column * BLOCK + j];
    solution[row * BLOCK + i] = value;
  }
}

/* Forward substitution with L, then backward with U. Too little work to share. */
static void solve(void) {
  for (unsigned row = 0; row < blocks; row++) {
    double *part = &solution[row * BLOCK];
    for (unsigned column = 0; column < row; column++) eliminate(row, column);
    for (int i = 1; i < BLOCK; i++)
      for (int j = 0; j < i; j++) part[i] -= (*block_at(row, row))[i][j] * part[j];
  }
  for (unsigned row = blocks; row-- > 0;) {
    double *part = &solution[row * BLOCK];
    for (unsigned column = row + 1; column < blocks; column++) eliminate(row, column);
    for (int i = BLOCK - 1; i >= 0; i--) {
      for (int j = i + 1; j < BLOCK; j++) part[i] -= (*block_at(row, row))[i][j] * part[j];
      part[i] /= (*block_at(row, row))[i][i];
    }
  }
}

static uint64_t checksum_blocks(Range range) {
  uint64_t checksum = 0;
  for (uint32_t block = range.begin; block < range.end; block++)
    for (int i = 0; i < BLOCK; i++)
      for (int j = 0; j < BLOCK; j++)
        checksum += checksum_real((block * BLOCK + i) * BLOCK + j, matrix[block][i][j]);
  return checksum;
}

static void work(unsigned thread) {
  fill_rows(share_of(order, thread));
  begin_region(thread);
  factor(thread);
  if (thread == 0) solve();
  end_region(thread);
  findings[thread].checksum = checksum_blocks(share_of(blocks * blocks, thread));
}

int main(int argc, char **argv) {
  blocks = BLOCKS[parse_arguments("lu", argc, argv)];
  order = blocks * BLOCK;
  run_team(work);

  uint64_t checksum = 0;
  double error = 0, trace = 0;
  for (unsigned thread = 0; thread < thread_count; thread++) checksum += findings[thread].checksum;
  for (unsigned row = 0; row < order; row++) {
    checksum += checksum_real(order * order + row, solution[row]);
    error = worse_error(error, solution[row] - 1);
    trace += *element_at(row, row);
  }
  printf("lu: %u x %u matrix\n", order, order);
  printf("mean pivot: %.6f\n", trace / order);
  printf("solution error: %.3e\n", error);
  print_verdict(checksum, error < TOLERANCE);
  return 0;
}
