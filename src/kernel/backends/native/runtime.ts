/** The C that native kernels run on: memory and a pool of threads. It holds no numerics. */
export const RUNTIME_SOURCE = `#define _DEFAULT_SOURCE
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

typedef ptrdiff_t integer;
typedef void kernel(const integer *args, integer first, integer last, double *scratch);

/* Zeroed memory. Huge pages spare large arrays most of their page faults and TLB misses. */
void *allocate(integer bytes) {
  char *memory = calloc(1, bytes);
#ifdef MADV_HUGEPAGE
  integer skip = -(uintptr_t)memory % 4096;
  if (memory && bytes >= (2 << 20)) madvise(memory + skip, bytes - skip, MADV_HUGEPAGE);
#endif
  return memory;
}
void release(void *memory) { free(memory); }
void copy(void *to, const void *from, integer bytes) { memcpy(to, from, bytes); }

/* A launch is: the kernel, its number of work items, the threads to use, and then its arguments. */
enum { KERNEL, ITEMS, THREADS, ARGUMENTS };
enum { IDLE, OFFERED, TAKEN, STOP };

typedef struct worker {
  _Atomic int state, asleep;
  const integer *launch;
  integer number;
  double *scratch;
  pthread_t thread;
  pthread_mutex_t mutex;
  pthread_cond_t wake;
  char keep_to_own_cache_line[64];
} worker;

static void run_share(const integer *launch, integer share, double *scratch) {
  integer items = launch[ITEMS], threads = launch[THREADS];
  ((kernel *)launch[KERNEL])(launch + ARGUMENTS, items * share / threads, items * (share + 1) / threads, scratch);
}

static int take_offer(worker *w) {
  int offered = OFFERED;
  return atomic_compare_exchange_strong(&w->state, &offered, TAKEN);
}

/* Launches come in quick succession, so a worker polls for a while before it sleeps. */
static void *serve(void *self) {
  worker *w = self;
  for (int polls = 0; w->state != STOP; polls++) {
    if (w->state == OFFERED && take_offer(w)) {
      run_share(w->launch, w->number, w->scratch);
      w->state = IDLE;
      polls = 0;
    } else if (polls < 5000) {
      sched_yield();
    } else {
      pthread_mutex_lock(&w->mutex);
      w->asleep = 1;
      if (w->state == IDLE) pthread_cond_wait(&w->wake, &w->mutex);
      w->asleep = 0;
      pthread_mutex_unlock(&w->mutex);
      polls = 0;
    }
  }
  return NULL;
}

static void tell(worker *w, int state) {
  w->state = state;
  if (!w->asleep) return;
  pthread_mutex_lock(&w->mutex);
  pthread_cond_signal(&w->wake);
  pthread_mutex_unlock(&w->mutex);
}

void close_pool(worker *pool, integer threads) {
  for (integer t = 1; t < threads; t++) {
    tell(pool + t, STOP);
    pthread_join(pool[t].thread, NULL);
  }
  free(pool);
}

/* Worker 0 is the calling thread. Gives NULL if the system refuses a thread. */
worker *open_pool(integer threads) {
  worker *pool = calloc(threads, sizeof(worker));
  for (integer t = 1; pool && t < threads; t++) {
    pool[t].number = t;
    pthread_mutex_init(&pool[t].mutex, NULL);
    pthread_cond_init(&pool[t].wake, NULL);
    if (pthread_create(&pool[t].thread, NULL, serve, pool + t) == 0) continue;
    close_pool(pool, t);
    return NULL;
  }
  return pool;
}

void set_scratch(worker *pool, integer thread, double *scratch) { pool[thread].scratch = scratch; }

/* The caller does any share that its worker has not begun, so a busy machine causes no waiting. */
void run(worker *pool, const integer *launch) {
  for (integer t = 1; t < launch[THREADS]; t++) {
    pool[t].launch = launch;
    tell(pool + t, OFFERED);
  }
  run_share(launch, 0, pool->scratch);
  for (integer t = 1; t < launch[THREADS]; t++) {
    if (take_offer(pool + t)) {
      run_share(launch, t, pool->scratch);
      pool[t].state = IDLE;
    }
    while (pool[t].state != IDLE) sched_yield();
  }
}
`;
