//go:build mpi

#include "wire.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { TAG_OPEN = 29557, TAG_PACKET = 1, TAG_PARCEL, TAG_BULLETIN };

// MPI counts are 32-bit, and a rank that is short of memory must have room for one message.
static const int64_t largest_message = 8 << 20;

// A packet's first message is its length and its start. The receiver posts for
// this much, which the usual transports send without a handshake.
enum { LENGTH_BYTES = sizeof(int64_t), FIRST_MESSAGE = 4000 };

// How often wire_wait tests a request before it yields the core to a rank that may
// need it, and before it returns.
enum { TESTS_BEFORE_YIELD = 128, TESTS_BEFORE_RETURN = 160 };

struct wire_bulletin {
  wire_bulletin *next;
  MPI_Request request;
  char data[];
};

static void *checked(void *memory) {
  if (!memory) MPI_Abort(MPI_COMM_WORLD, 3);
  return memory;
}

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }

static void resize(wire_buffer *b, int64_t length) {
  if (length > b->room) {
    b->room = length + length / 2;
    b->data = checked(realloc(b->data, b->room));
  }
  b->length = length;
}

static void note_call(wire *w) { w->foreign_calls += !pthread_equal(pthread_self(), w->opener); }

static int new_request(wire *w) {
  note_call(w);
  if (w->posted == w->room) {
    w->room = 2 * w->room + 8;
    w->requests = checked(realloc(w->requests, w->room * sizeof *w->requests));
  }
  return w->posted++;
}

static void post_send(wire *w, int to, int tag, const char *data, int64_t bytes) {
  for (int64_t at = 0; at < bytes; at += largest_message) {
    int request = new_request(w);
    MPI_Isend(data + at, least(bytes - at, largest_message), MPI_BYTE, to, tag, w->comm, &w->requests[request]);
    w->messages++;
  }
}

static void post_receive(wire *w, int from, int tag, char *data, int64_t bytes) {
  for (int64_t at = 0; at < bytes; at += largest_message) {
    int request = new_request(w);
    MPI_Irecv(data + at, least(bytes - at, largest_message), MPI_BYTE, from, tag, w->comm, &w->requests[request]);
  }
}

wire *wire_open(const int32_t *world_ranks, int size) {
  wire *w = checked(calloc(1, sizeof *w));
  if (world_ranks) {
    MPI_Group world, members;
    MPI_Comm_group(MPI_COMM_WORLD, &world);
    MPI_Group_incl(world, size, world_ranks, &members);
    MPI_Comm_create_group(MPI_COMM_WORLD, members, TAG_OPEN, &w->comm);
    MPI_Group_free(&members);
    MPI_Group_free(&world);
  } else {
    MPI_Comm_dup(MPI_COMM_WORLD, &w->comm);
  }
  // Nothing can be agreed over a broken transport, so no call returns an error.
  MPI_Comm_set_errhandler(w->comm, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(w->comm, &w->rank);
  MPI_Comm_size(w->comm, &w->size);
  resize(&w->head, FIRST_MESSAGE);
  w->head_from = checked(malloc(w->size * sizeof *w->head_from));
  for (int rank = 0; rank < w->size; rank++) w->head_from[rank] = MPI_REQUEST_NULL;
  w->awaited = -1;
  w->opener = pthread_self();
  return w;
}

int wire_finalized(void) {
  int finalized;
  MPI_Finalized(&finalized);
  return finalized;
}

int wire_any_thread_may_call(void) {
  int level;
  MPI_Query_thread(&level);
  return level >= MPI_THREAD_SERIALIZED;
}

int wire_on_main_thread(void) {
  int is_main;
  MPI_Is_thread_main(&is_main);
  return is_main;
}

int wire_swap(uintptr_t handle, int to, int from, const unsigned char *packet, int64_t bytes) {
  wire *w = (wire *)handle;
  resize(&w->out, LENGTH_BYTES + bytes);
  memcpy(w->out.data, &w->out.length, LENGTH_BYTES);
  memcpy(w->out.data + LENGTH_BYTES, packet, bytes);

  // The receive is awaited first, so that the rest is posted for before this rank
  // waits for its own sends. But it is posted last, while the packet travels.
  int receive = new_request(w);
  post_send(w, to, TAG_PACKET, w->out.data, least(w->out.length, FIRST_MESSAGE));
  post_send(w, to, TAG_PACKET, w->out.data + least(w->out.length, FIRST_MESSAGE), w->out.length - FIRST_MESSAGE);
  if (w->head_from[from] == MPI_REQUEST_NULL)
    MPI_Recv_init(w->head.data, FIRST_MESSAGE, MPI_BYTE, from, TAG_PACKET, w->comm, &w->head_from[from]);
  MPI_Start(&w->head_from[from]);
  w->requests[receive] = w->head_from[from];
  w->awaited = from;
  return wire_wait(w);
}

static void receive_rest_of_packet(wire *w) {
  int64_t length;
  memcpy(&length, w->head.data, LENGTH_BYTES);
  if (length <= FIRST_MESSAGE) {
    w->head.length = length;
    w->in = &w->head;
  } else {
    resize(&w->long_in, length);
    memcpy(w->long_in.data, w->head.data, FIRST_MESSAGE);
    post_receive(w, w->awaited, TAG_PACKET, w->long_in.data + FIRST_MESSAGE, length - FIRST_MESSAGE);
    w->in = &w->long_in;
  }
  w->awaited = -1;
}

void wire_send(wire *w, int to, const void *parcel, int64_t bytes) { post_send(w, to, TAG_PARCEL, parcel, bytes); }

void wire_receive(wire *w, int from, void *parcel, int64_t bytes) { post_receive(w, from, TAG_PARCEL, parcel, bytes); }

void wire_drop(wire *w, int from, int64_t bytes) {
  note_call(w);
  int room = least(bytes, largest_message);
  char *piece = checked(malloc(room));
  for (int64_t at = 0; at < bytes; at += largest_message) {
    MPI_Recv(piece, room, MPI_BYTE, from, TAG_PARCEL, w->comm, MPI_STATUS_IGNORE);
  }
  free(piece);
}

int wire_wait(wire *w) {
  int tests = 0;
  while (w->done < w->posted) {
    int complete;
    MPI_Test(&w->requests[w->done], &complete, MPI_STATUS_IGNORE);
    if (complete) {
      w->done++;
      if (w->awaited >= 0) receive_rest_of_packet(w);
      continue;
    }
    tests++;
    if (tests > TESTS_BEFORE_RETURN) return 0;
    if (tests > TESTS_BEFORE_YIELD) sched_yield();
  }
  w->posted = w->done = 0;
  return 1;
}

// A synchronous send completes only once it is received, which wire_close relies on.
void wire_send_bulletin(wire *w, int to, const void *bulletin, int bytes) {
  note_call(w);
  wire_bulletin *b = checked(malloc(sizeof *b + bytes));
  memcpy(b->data, bulletin, bytes);
  b->next = w->bulletins;
  w->bulletins = b;
  MPI_Issend(b->data, bytes, MPI_BYTE, to, TAG_BULLETIN, w->comm, &b->request);
  w->messages++;
}

static void free_taken_bulletins(wire *w) {
  wire_bulletin **link = &w->bulletins;
  while (*link) {
    wire_bulletin *b = *link;
    int taken;
    MPI_Test(&b->request, &taken, MPI_STATUS_IGNORE);
    if (taken) {
      *link = b->next;
      free(b);
    } else {
      link = &b->next;
    }
  }
}

int wire_take_bulletin(wire *w, void *bulletin, int bytes) {
  int found;
  MPI_Status status;
  note_call(w);
  MPI_Iprobe(MPI_ANY_SOURCE, TAG_BULLETIN, w->comm, &found, &status);
  if (found) {
    MPI_Recv(bulletin, bytes, MPI_BYTE, status.MPI_SOURCE, TAG_BULLETIN, w->comm, MPI_STATUS_IGNORE);
  } else {
    free_taken_bulletins(w);
  }
  return found;
}

// No message may be left in flight. Each rank takes bulletins until its own have
// been taken, and then until the same is true of all ranks.
static void drain_bulletins(wire *w, int bytes) {
  resize(&w->out, bytes);
  while (w->bulletins) {
    if (!wire_take_bulletin(w, w->out.data, bytes)) sched_yield();
  }
  MPI_Request barrier;
  MPI_Ibarrier(w->comm, &barrier);
  for (int passed = 0; !passed;) {
    if (!wire_take_bulletin(w, w->out.data, bytes)) sched_yield();
    MPI_Test(&barrier, &passed, MPI_STATUS_IGNORE);
  }
}

void wire_close(wire *w, int bulletin_bytes) {
  drain_bulletins(w, bulletin_bytes);
  for (int rank = 0; rank < w->size; rank++) {
    if (w->head_from[rank] != MPI_REQUEST_NULL) MPI_Request_free(&w->head_from[rank]);
  }
  MPI_Comm_free(&w->comm);
  free(w->out.data);
  free(w->head.data);
  free(w->long_in.data);
  free(w->head_from);
  free(w->requests);
  free(w);
}
