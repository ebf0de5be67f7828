package main

// Where a C compiler is installed, Arrow's import of net makes Go link the C library,
// which then reserves 72 MB of address space for each thread. Under ulimit -v 1000000,
// as batch systems set it, that left none for Go's heap. A build without cgo leaves
// this file out, and does not need it.

/*
#define _GNU_SOURCE
#include <malloc.h>
#include <pthread.h>

// This must run before Go's runtime starts its first threads.
__attribute__((constructor)) static void shrink_threads(void) {
#ifdef M_ARENA_MAX
	mallopt(M_ARENA_MAX, 1);
	pthread_attr_t attr;
	if (pthread_attr_init(&attr) == 0) {
		if (pthread_attr_setstacksize(&attr, 512 << 10) == 0) {
			pthread_setattr_default_np(&attr);
		}
		pthread_attr_destroy(&attr);
	}
#endif
}
*/
import "C"
