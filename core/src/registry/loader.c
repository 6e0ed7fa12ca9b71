/* Finding plugin files and reading their descriptors. */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin.h>
#include <sys/stat.h>

/* Any object of this library tells dladdr where the library is. */
static const char anchor;

/* dlopen maps a cut-off file without complaint, and the first touch past its end is a SIGBUS. */
static const char *elf_fault(FILE *file, size_t file_size)
{
    ElfW(Ehdr) header;
    if (fread(&header, sizeof header, 1, file) != 1 || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return "it is not a shared library";
    if (header.e_phentsize != sizeof(ElfW(Phdr))) return NULL; /* dlopen says what is wrong */
    if (fseek(file, (long)header.e_phoff, SEEK_SET) != 0) return "the library is cut off";
    for (size_t i = 0; i < header.e_phnum; i++) {
        ElfW(Phdr) segment;
        if (fread(&segment, sizeof segment, 1, file) != 1 ||
            segment.p_offset + segment.p_filesz > file_size)
            return "the library is cut off";
    }
    return NULL;
}

static surro_status check_file(surro_context *ctx, const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0) return SURRO_FAIL(ctx, SURRO_IO, "%s", strerror(errno));
    if (!S_ISREG(about.st_mode)) return SURRO_FAIL(ctx, SURRO_IO, "it is not a file");
    FILE *file = fopen(path, "rbe");
    if (!file) return SURRO_FAIL(ctx, SURRO_IO, "%s", strerror(errno));
    const char *fault = elf_fault(file, (size_t)about.st_size);
    (void)fclose(file);
    return fault ? SURRO_FAIL(ctx, SURRO_INVALID, "%s", fault) : SURRO_OK;
}

static surro_status open_descriptor(surro_context *ctx, const char *path, int binding,
                                    const surro_plugin **plugin)
{
    /* Never unloaded: closing a library that has started threads crashes. */
    void *library = dlopen(path, binding | RTLD_LOCAL | RTLD_NODELETE);
    if (!library) return SURRO_FAIL(ctx, SURRO_INVALID, "it does not load: %s", dlerror());
    *plugin = dlsym(library, "surro_plugin_descriptor");
    dlclose(library);
    if (!*plugin)
        return SURRO_FAIL(ctx, SURRO_INVALID, "it has no descriptor; define one with SURRO_PLUGIN");
    if ((*plugin)->abi_version != SURRO_ABI_VERSION)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "it was built for ABI version %u and this surro has %d; build it again",
                          (unsigned)(*plugin)->abi_version, SURRO_ABI_VERSION);
    if (!(*plugin)->methods || !(*plugin)->method_count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "its descriptor has no methods");
    return SURRO_OK;
}

static surro_status register_methods(surro_context *ctx, const surro_plugin *plugin,
                                     const char *path, bool is_bundled)
{
    surro_status status = SURRO_OK;
    for (size_t i = 0; i < plugin->method_count; i++) {
        const surro_method *method =
            (const void *)((const char *)plugin->methods + i * plugin->method_size);
        if (surro_register_sized(ctx, method, plugin->method_size, path) == SURRO_OK) continue;
        /* A user's plugin may be older than a bundled method of the same name, and keeps it. */
        const bool yields = is_bundled && method->is_replaceable &&
                            strcmp(surro_error_code(ctx, SURRO_INVALID), "name_taken") == 0;
        if (!yields) status = SURRO_INVALID;
    }
    return status;
}

static bool is_loaded(const surro_context *ctx, const char *path)
{
    for (size_t i = 0; i < surro_method_count(ctx); i++)
        if (strcmp(surro_method_origin(surro_method_at(ctx, i)), path) == 0) return true;
    return false;
}

static surro_status load_file(surro_context *ctx, const char *path, int binding)
{
    SURRO_TRY(check_file(ctx, path));
    char full_path[PATH_MAX]; /* also keeps dlopen from searching for a bare name */
    if (!realpath(path, full_path)) return SURRO_FAIL(ctx, SURRO_IO, "%s", strerror(errno));
    if (is_loaded(ctx, full_path)) return SURRO_OK;
    const surro_plugin *plugin = NULL;
    SURRO_TRY(open_descriptor(ctx, full_path, binding, &plugin));
    return register_methods(ctx, plugin, full_path, binding == RTLD_LAZY);
}

static surro_status load_named(surro_context *ctx, const char *path, int binding)
{
    SURRO_TRY_AT(ctx, load_file(ctx, path, binding), "plugin %s", path);
    return SURRO_OK;
}

surro_status surro_load_plugin(surro_context *ctx, const char *path)
{
    return load_named(ctx, path, RTLD_NOW);
}

static void load_or_note(surro_context *ctx, const char *path, int binding)
{
    if (path && load_named(ctx, path, binding) != SURRO_OK)
        surro_note_as(ctx, "plugin_failed", "%s", surro_error(ctx));
}

static bool has_ending(const char *name, const char *ending)
{
    const char *dot = strrchr(name, '.');
    return dot && strcmp(dot, ending) == 0;
}

static int is_plugin_name(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && has_ending(entry->d_name, ".so");
}

/* Not alphasort: which of two plugins wins a name must not depend on the locale. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void load_place(surro_context *ctx, surro_pool *pool, const char *place, int binding)
{
    struct dirent **entries = NULL;
    const int count = scandir(place, &entries, is_plugin_name, by_name);
    if (count < 0) load_or_note(ctx, place, binding);
    for (int i = 0; i < count; i++) {
        load_or_note(ctx, surro_format(pool, "%s/%s", place, entries[i]->d_name), binding);
        free(entries[i]);
    }
    free(entries);
}

surro_status surro_load_plugins(surro_context *ctx)
{
    SURRO_SCRATCH(scratch);
    Dl_info library;
    char folder[PATH_MAX];
    if (!dladdr(&anchor, &library) || !realpath(library.dli_fname, folder))
        return SURRO_FAIL(ctx, SURRO_IO, "cannot find the folder of the surro library");
    *strrchr(folder, '/') = '\0';
    const char *bundled = surro_format(scratch, "%s/surro/plugins", folder);
    const char *setting = secure_getenv("SURRO_PLUGIN_PATH");
    char *places = surro_format(scratch, "%s", setting ? setting : ""), *rest = NULL;
    SURRO_TRY(surro_allocated(ctx, scratch));
    /* strtok_r skips empty entries, which in other search paths mean the current folder. */
    for (char *place = strtok_r(places, ":", &rest); place; place = strtok_r(NULL, ":", &rest))
        if (!has_ending(place, ".lua")) load_place(ctx, scratch, place, RTLD_NOW);
    /* Binding at once shows a missing symbol as an error and not as a later crash; but here it
     * would bind all of LAPACKE, which is a fifth of the time to start. */
    load_place(ctx, scratch, bundled, RTLD_LAZY);
    return surro_allocated(ctx, scratch);
}
