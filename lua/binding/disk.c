/* What Lua's io library lacks: folders, locks, and writes that outlast a power cut. A function that
 * can fail returns nil and a message, as those of io do. */
#include "binding.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static int check_descriptor(lua_State *L)
{
    const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    if (!stream->closef) fail(L, "the file is closed");
    return fileno(stream->f);
}

static int make_folder(lua_State *L)
{
    const char *path = check_text(L, 1);
    return luaL_fileresult(L, mkdir(path, 0777) == 0, path);
}

/* file_type(path) -> "folder", "program", "file" or "other"; nil if there is none */
static int file_type(lua_State *L)
{
    struct stat about;
    if (stat(check_text(L, 1), &about) != 0) return 0;
    lua_pushstring(L, S_ISDIR(about.st_mode)    ? "folder"
                      : !S_ISREG(about.st_mode) ? "other"
                      : about.st_mode & S_IXUSR ? "program"
                                                : "file");
    return 1;
}

static int absolute_path(lua_State *L)
{
    char absolute[PATH_MAX];
    const char *path = check_text(L, 1);
    if (!realpath(path, absolute)) return luaL_fileresult(L, false, path);
    lua_pushstring(L, absolute);
    return 1;
}

/* list_folder(path) -> the names in it, in no order */
static int list_folder(lua_State *L)
{
    const char *path = check_text(L, 1);
    surro_pool *scratch = push_scratch(L);
    DIR *folder = opendir(path);
    if (!folder) return luaL_fileresult(L, false, path);
    surro_value *names = surro_new_list(scratch);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        surro_append(names, surro_new_text(scratch, entry->d_name));
    (void)closedir(folder);
    check_pool(L, scratch);
    push_value(L, names);
    return 1;
}

/* Whoever may read the file may run it. */
static int make_program(lua_State *L)
{
    struct stat about;
    const char *path = check_text(L, 1);
    const bool found = stat(path, &about) == 0;
    return luaL_fileresult(
        L, found && chmod(path, (about.st_mode & 0777) | (about.st_mode & 0444) >> 2) == 0, path);
}

/* lock(file) -> true until it is closed; false if another has it. No child inherits it. */
static int lock(lua_State *L)
{
    const int file = check_descriptor(L);
    const bool locked =
        fcntl(file, F_SETFD, FD_CLOEXEC) == 0 && flock(file, LOCK_EX | LOCK_NB) == 0;
    if (!locked && errno != EWOULDBLOCK) return luaL_fileresult(L, false, NULL);
    lua_pushboolean(L, locked);
    return 1;
}

/* write_at(file, offset, text): the file ends with the text, and is on the disk. */
static int write_at(lua_State *L)
{
    const int file = check_descriptor(L);
    off_t offset = (off_t)luaL_checkinteger(L, 2);
    size_t left = 0;
    const char *text = luaL_checklstring(L, 3, &left);
    if (lseek(file, 0, SEEK_END) != offset && ftruncate(file, offset) != 0)
        return luaL_fileresult(L, false, NULL);
    while (left > 0) {
        const ssize_t written = pwrite(file, text, left, offset);
        if (written < 0 && errno != EINTR) return luaL_fileresult(L, false, NULL);
        if (written > 0) text += written, offset += written, left -= (size_t)written;
    }
    return luaL_fileresult(L, fdatasync(file) == 0, NULL);
}

/* Puts the names in a folder on the disk, where the file system can. */
static int sync_folder(lua_State *L)
{
    const int folder = open(check_text(L, 1), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) (void)fsync(folder), (void)close(folder);
    return 0;
}

const luaL_Reg disk_functions[] = {
    {"make_folder", make_folder},   {"file_type", file_type},     {"absolute_path", absolute_path},
    {"make_program", make_program}, {"list_folder", list_folder}, {"lock", lock},
    {"write_at", write_at},         {"sync_folder", sync_folder}, {NULL, NULL},
};
