/*
 * Moves money between accounts, holding both accounts' mutexes for each transfer.
 *
 * The transfers are fixed in advance and overdrafts are allowed, so they commute: the final balances do
 * not depend on the schedule, unless mutual exclusion fails and an update is lost.
 */
#include "workload.h"

#define MAX_ACCOUNTS 4096
#define OPENING_BALANCE 100000
#define MAX_AMOUNT 1000
/* One transfer in four pays one of a few busy accounts, which keeps some locks contended. */
#define BUSY_ACCOUNTS 8

static const uint32_t ACCOUNTS[SIZE_COUNT] = {64, 512, MAX_ACCOUNTS};
static const uint32_t TRANSFERS[SIZE_COUNT] = {2000, 68000, 2000000};

typedef struct {
  pthread_mutex_t mutex;
  int64_t balance;
  uint32_t entries;
} OWN_LINE Account;

typedef struct {
  uint64_t checksum;
  int64_t total, lowest, highest;
  uint32_t entries;
} OWN_LINE Audit;

static const Audit EMPTY_AUDIT = {.lowest = INT64_MAX, .highest = INT64_MIN};

static uint32_t account_count, transfer_count;
static Account accounts[MAX_ACCOUNTS];
static Audit audits[MAX_THREADS];

static void transfer(Account *from, Account *to, uint32_t amount) {
  /* Locking in order of address rules out deadlock. */
  Account *first = from < to ? from : to, *second = from < to ? to : from;
  pthread_mutex_lock(&first->mutex);
  pthread_mutex_lock(&second->mutex);
  from->balance -= amount;
  from->entries++;
  to->balance += amount;
  to->entries++;
  pthread_mutex_unlock(&second->mutex);
  pthread_mutex_unlock(&first->mutex);
}

static void make_transfer(uint32_t number) {
  uint32_t parties = random_at(2 * number), terms = random_at(2 * number + 1);
  uint32_t from = (parties >> 16) % account_count;
  uint32_t to = (parties & 0xffff) % (terms % 4 == 0 ? BUSY_ACCOUNTS : account_count);
  if (to == from) to = (to + 1) % account_count;
  transfer(&accounts[from], &accounts[to], 1 + terms / 4 % MAX_AMOUNT);
}

static void merge_audit(Audit *into, const Audit *part) {
  into->checksum += part->checksum;
  into->total += part->total;
  into->entries += part->entries;
  if (part->lowest < into->lowest) into->lowest = part->lowest;
  if (part->highest > into->highest) into->highest = part->highest;
}

static Audit audit_account(uint32_t index) {
  int64_t balance = accounts[index].balance;
  uint32_t entries = accounts[index].entries;
  uint64_t checksum = checksum_term(2 * index, balance) + checksum_term(2 * index + 1, entries);
  return (Audit){checksum, .total = balance, .lowest = balance, .highest = balance, .entries = entries};
}

static void work(unsigned thread) {
  Range my_accounts = share_of(account_count, thread), my_transfers = share_of(transfer_count, thread);
  for (uint32_t i = my_accounts.begin; i < my_accounts.end; i++) {
    pthread_mutex_init(&accounts[i].mutex, NULL);
    accounts[i].balance = OPENING_BALANCE;
  }
  begin_region(thread);
  for (uint32_t number = my_transfers.begin; number < my_transfers.end; number++) make_transfer(number);
  end_region(thread);
  audits[thread] = EMPTY_AUDIT;
  for (uint32_t i = my_accounts.begin; i < my_accounts.end; i++) {
    Audit account = audit_account(i);
    merge_audit(&audits[thread], &account);
  }
}

int main(int argc, char **argv) {
  Size size = parse_arguments("bank", argc, argv);
  account_count = ACCOUNTS[size];
  transfer_count = TRANSFERS[size];
  run_team(work);

  Audit all = EMPTY_AUDIT;
  for (unsigned thread = 0; thread < thread_count; thread++) merge_audit(&all, &audits[thread]);
  printf("bank: %" PRIu32 " transfers between %" PRIu32 " accounts\n", transfer_count, account_count);
  printf("total held: %" PRId64 "\n", all.total);
  printf("balances: %" PRId64 " to %" PRId64 "\n", all.lowest, all.highest);
  int balanced = all.total == (int64_t)account_count * OPENING_BALANCE;
  print_verdict(all.checksum, balanced && all.entries == 2 * transfer_count);
  return 0;
}
