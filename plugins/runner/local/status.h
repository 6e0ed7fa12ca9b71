/* What the local runner and its supervisor share.
 *
 * The runner makes the status file, locks it, and starts the supervisor with it open. The lock is
 * inherited, so it is held for as long as any process of the run lives. The supervisor writes its
 * process id as the first line, and one of the endings as the second. Both lines fit in the block
 * that the first one took, so a disk that fills later cannot lose the second. */
#ifndef RUNNER_LOCAL_STATUS_H
#define RUNNER_LOCAL_STATUS_H

#define STATUS_FILE "surro.status"
#define STATUS_FD 3

#define STARTED "supervisor " /* then the process id, and the host's name */
#define EXITED "exit "        /* then the status, as a shell reports it */
#define TIMED_OUT "timeout "  /* then the seconds */
#define STOPPED "stopped"

/* From SIGTERM to SIGKILL. */
#define GRACE_SECONDS 3.0

#endif
