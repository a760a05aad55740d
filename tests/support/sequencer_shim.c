/* Preloaded under the real alsa-lib, this stands in for /dev/snd/seq.
 *
 * Events go over the socket that MOCK_SEQUENCER names, each write with its time in front. Client 14 is the through
 * port. Client 20 is a hardware port, for as long as that socket exists.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>
#include <sound/asound.h>
#include <sound/asequencer.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define FDS 1024
#define THROUGH 14
#define HARDWARE 20

static char is_mock[FDS];

static int mocked(int fd) { return fd >= 0 && fd < FDS && is_mock[fd]; }
static int plugged_in(void) { return access(getenv("MOCK_SEQUENCER"), F_OK) == 0; }
static int fail(int code) { errno = code; return -1; }

static int open_any(const char *path, int flags, int mode) {
    if (strcmp(path, "/dev/snd/seq")) return openat(AT_FDCWD, path, flags, mode);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int fd = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    strncpy(address.sun_path, getenv("MOCK_SEQUENCER"), sizeof address.sun_path - 1);
    connect(fd, (struct sockaddr *)&address, sizeof address);
    fcntl(fd, F_SETFL, flags & O_NONBLOCK);
    is_mock[fd] = 1;
    return fd;
}

#define OPEN(name)                                 \
    int name(const char *path, int flags, ...) {   \
        va_list rest;                              \
        va_start(rest, flags);                     \
        int mode = va_arg(rest, int);              \
        va_end(rest);                              \
        return open_any(path, flags, mode);        \
    }
OPEN(open)
OPEN(open64)
int __open_2(const char *path, int flags) { return open_any(path, flags, 0); }
int __open64_2(const char *path, int flags) { return open_any(path, flags, 0); }

int close(int fd) {
    if (mocked(fd)) is_mock[fd] = 0;
    return REAL(close)(fd);
}

ssize_t write(int fd, const void *data, size_t size) {
    if (!mocked(fd)) return REAL(write)(fd, data, size);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = now.tv_sec + now.tv_nsec / 1e9;
    struct iovec parts[] = {{&seconds, sizeof seconds}, {(void *)data, size}};
    return writev(fd, parts, 2) < 0 ? -1 : (ssize_t)size;
}

static int describe_client(struct snd_seq_client_info *info, int client) {
    if (client != THROUGH && !(client == HARDWARE && plugged_in())) return fail(ENOENT);
    info->client = client;
    info->type = KERNEL_CLIENT;
    strcpy(info->name, client == THROUGH ? "Midi Through" : "Stand-in");
    return 0;
}

static int describe_port(struct snd_seq_port_info *info) {
    info->addr.port = 0;
    info->type = SNDRV_SEQ_PORT_TYPE_MIDI_GENERIC;
    info->capability = SNDRV_SEQ_PORT_CAP_READ | SNDRV_SEQ_PORT_CAP_SUBS_READ | SNDRV_SEQ_PORT_CAP_WRITE
                       | SNDRV_SEQ_PORT_CAP_SUBS_WRITE;
    strcpy(info->name, info->addr.client == THROUGH ? "Midi Through Port-0" : "Stand-in MIDI 1");
    return 0;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (!mocked(fd)) return REAL(ioctl)(fd, request, argument);
    struct snd_seq_client_info *client = argument;
    struct snd_seq_port_info *port = argument;
    struct snd_seq_port_subscribe *link = argument;
    switch ((unsigned)request) {
    case SNDRV_SEQ_IOCTL_PVERSION: *(int *)argument = SNDRV_PROTOCOL_VERSION(1, 0, 2); return 0;
    case SNDRV_SEQ_IOCTL_CLIENT_ID: *(int *)argument = 128; return 0;
    case SNDRV_SEQ_IOCTL_QUERY_NEXT_CLIENT:
        return describe_client(client, client->client < THROUGH ? THROUGH : client->client < HARDWARE ? HARDWARE : -1);
    case SNDRV_SEQ_IOCTL_GET_CLIENT_INFO: return client->client == 128 ? 0 : describe_client(client, client->client);
    case SNDRV_SEQ_IOCTL_QUERY_NEXT_PORT: return port->addr.port == 255 ? describe_port(port) : fail(ENOENT);
    case SNDRV_SEQ_IOCTL_SUBSCRIBE_PORT:
        if (link->sender.client == HARDWARE) send(fd, "listen", 6, 0);
        return 0;
    default: return 0;
    }
}
