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

/* A launch is: the kernel, its number of work items, the threads to use, the items to take at once, and its arguments. */
enum { KERNEL, ITEMS, THREADS, PORTION, ARGUMENTS };
enum { IDLE, OFFERED, TAKEN, STOP };

typedef struct worker {
  _Atomic int state, asleep;
  const integer *launch;
  _Atomic integer next; /* what is left of its share of the items */
  integer end;
  integer number;
  double *scratch;
  pthread_t thread;
  pthread_mutex_t mutex;
  pthread_cond_t wake;
  char keep_to_own_cache_line[64];
} worker;

/* A thread does its own share, whose data its cache has, and then helps the others: cores differ in speed. */
static void work(worker *self, const integer *launch) {
  worker *pool = self - self->number;
  integer threads = launch[THREADS], portion = launch[PORTION];
  for (integer n = 0; n < threads; n++) {
    worker *owner = pool + (self->number + n) % threads;
    while (owner->next < owner->end) {
      integer first = atomic_fetch_add(&owner->next, portion), last = first + portion;
      if (last > owner->end) last = owner->end;
      if (first < last) ((kernel *)launch[KERNEL])(launch + ARGUMENTS, first, last, self->scratch);
    }
  }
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
      work(w, w->launch);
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

/* The caller withdraws any offer that a worker has not taken, so a busy machine causes no waiting. */
void run(worker *pool, const integer *launch) {
  integer items = launch[ITEMS], threads = launch[THREADS];
  if (threads == 1) {
    ((kernel *)launch[KERNEL])(launch + ARGUMENTS, 0, items, pool->scratch);
    return;
  }
  for (integer t = 0; t < threads; t++) {
    pool[t].launch = launch;
    pool[t].next = items * t / threads;
    pool[t].end = items * (t + 1) / threads;
  }
  for (integer t = 1; t < threads; t++) tell(pool + t, OFFERED);
  work(pool, launch);
  for (integer t = 1; t < threads; t++) {
    if (take_offer(pool + t)) pool[t].state = IDLE;
    while (pool[t].state != IDLE) sched_yield();
  }
}
`;
