//go:build mpi

// The MPI calls of a machine. Only opening, closing and dropping block for long, so
// that Go can send and receive bulletins in between. The caller serializes all calls
// on one wire.
#include <mpi.h>
#include <pthread.h>
#include <stdint.h>

typedef struct {
  char *data;
  int64_t length, room;
} wire_buffer;

typedef struct wire_bulletin wire_bulletin;

typedef struct {
  MPI_Comm comm;
  int rank, size;

  // For the tests: the messages that this rank has sent, and the calls that came
  // from another thread than the one that opened the wire.
  int64_t messages, foreign_calls;
  pthread_t opener;

  // The packets of a swap, each after its length. One that comes in starts in head,
  // and is made whole in long_in if there is more.
  wire_buffer out, head, long_in;
  const wire_buffer *in;
  int awaited;               // the rank whose packet has not begun to arrive, or -1
  MPI_Request *head_from;    // a persistent receive for each rank, or MPI_REQUEST_NULL

  MPI_Request *requests;
  int posted, done, room;

  wire_bulletin *bulletins;  // that their receivers have not yet taken
} wire;

wire *wire_open(const int32_t *world_ranks, int size);
void wire_close(wire *w, int bulletin_bytes);

int wire_finalized(void);
int wire_any_thread_may_call(void);
int wire_on_main_thread(void);

// Sends a packet to one rank, and receives one of any length from another into
// w->in. It ends with a wire_wait, and returns its result.
// The wire is an integer and the packet has a type, which spares each round two of
// cgo's checks for pointers.
int wire_swap(uintptr_t handle, int to, int from, const unsigned char *packet, int64_t bytes);

// Each posts a parcel, which must stay in place until wire_wait returns true.
void wire_send(wire *w, int to, const void *parcel, int64_t bytes);
void wire_receive(wire *w, int from, void *parcel, int64_t bytes);

// Receives a parcel and forgets it, in little memory. It blocks until all has come.
void wire_drop(wire *w, int from, int64_t bytes);

// Returns whether all that was posted is complete, after a short wait at most.
int wire_wait(wire *w);

// Bulletins are small messages outside the steps. Taking one returns whether
// there was any.
void wire_send_bulletin(wire *w, int to, const void *bulletin, int bytes);
int wire_take_bulletin(wire *w, void *bulletin, int bytes);
