// Mounts an SMB share through libsmbclient, for kernels without an SMB client: smb-client URL FOLDER
//
// It behaves as Windows does on a share: it makes no links, sees the server's links as plain files and folders, and
// cannot replace, delete or move what another machine has open. It caches no content, and serves one request at a time.
#define FUSE_USE_VERSION 31
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <libsmbclient.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#define URL_SIZE (4 * PATH_MAX)
#define URL(path) url_of(path, (char[URL_SIZE]){0})

struct open_file {
  char *path;
  int access;
  int descriptor;
  LIST_ENTRY(open_file) others;
};

static const char *share;
static struct fuse_config *settings;
static LIST_HEAD(, open_file) open_files;

static char *url_of(const char *path, char *url) {
  char *end = stpcpy(url, share);
  for (const char *letter = path; *letter; letter++) {
    // These two mean something in a URL.
    if (strchr("%?", *letter)) end += sprintf(end, "%%%02X", *letter);
    else *end++ = *letter;
  }
  return url;
}

/** libsmbclient reports failure in errno, and FUSE wants it negated. */
static int answer(long result) { return result < 0 ? -errno : result; }

static struct open_file *file_of(struct fuse_file_info *info) { return (struct open_file *)info->fh; }

static int get_attributes(const char *path, struct stat *status, struct fuse_file_info *info) {
  *status = (struct stat){0};
  int result = info ? smbc_fstat(file_of(info)->descriptor, status) : smbc_stat(URL(path), status);
  status->st_mode = S_ISDIR(status->st_mode) ? S_IFDIR | 0777 : S_IFREG | 0666;
  // The kernel may remember for a second that a folder is one. Else it asks about every part of every path.
  settings->entry_timeout = S_ISDIR(status->st_mode) ? 1 : 0;
  return answer(result);
}

static int list_folder(const char *path, void *listing, fuse_fill_dir_t add, off_t offset, struct fuse_file_info *info,
                       enum fuse_readdir_flags flags) {
  int folder = smbc_opendir(URL(path));
  if (folder < 0) return -errno;
  struct smbc_dirent *entry;
  while ((entry = smbc_readdir(folder))) {
    struct stat status = {.st_ino = -1, .st_mode = entry->smbc_type == SMBC_DIR ? S_IFDIR : S_IFREG};
    add(listing, entry->name, &status, 0, 0);
  }
  return answer(smbc_closedir(folder));
}

static int open_file(const char *path, struct fuse_file_info *info) {
  // The kernel may read a page in order to write a part of it.
  int access = (info->flags & O_ACCMODE) == O_RDONLY ? O_RDONLY : O_RDWR;
  int descriptor = smbc_open(URL(path), access | (info->flags & (O_CREAT | O_EXCL | O_TRUNC)), 0666);
  if (descriptor < 0) return -errno;
  struct open_file *file = malloc(sizeof *file);
  *file = (struct open_file){.path = strdup(path), .access = access, .descriptor = descriptor};
  LIST_INSERT_HEAD(&open_files, file, others);
  info->fh = (uint64_t)file;
  return 0;
}

static int create_file(const char *path, mode_t mode, struct fuse_file_info *info) { return open_file(path, info); }

static int close_file(const char *path, struct fuse_file_info *info) {
  struct open_file *file = file_of(info);
  int result = answer(smbc_close(file->descriptor));
  LIST_REMOVE(file, others);
  free(file->path);
  free(file);
  return result;
}

static int read_file(const char *path, char *bytes, size_t size, off_t offset, struct fuse_file_info *info) {
  int descriptor = file_of(info)->descriptor;
  return answer(smbc_lseek(descriptor, offset, SEEK_SET) < 0 ? -1 : smbc_read(descriptor, bytes, size));
}

static int write_file(const char *path, const char *bytes, size_t size, off_t offset, struct fuse_file_info *info) {
  int descriptor = file_of(info)->descriptor;
  return answer(smbc_lseek(descriptor, offset, SEEK_SET) < 0 ? -1 : smbc_write(descriptor, bytes, size));
}

static int truncate_file(const char *path, off_t size, struct fuse_file_info *info) {
  if (info) return answer(smbc_ftruncate(file_of(info)->descriptor, size));
  int descriptor = smbc_open(URL(path), O_RDWR, 0);
  if (descriptor < 0) return -errno;
  int result = answer(smbc_ftruncate(descriptor, size));
  smbc_close(descriptor);
  return result;
}

/**
 * Windows renames and deletes a file through a handle to it, so Wine has it open meanwhile. libsmbclient uses a second
 * handle, which the first would block. So this machine's handles make way; those of other machines still block.
 */
static void close_handles(const char *path) {
  struct open_file *file;
  LIST_FOREACH(file, &open_files, others) {
    if (strcmp(file->path, path) == 0) smbc_close(file->descriptor);
  }
}

/** `now` is where the file is now, or "" if it was deleted. */
static void reopen_handles(const char *path, const char *now) {
  struct open_file *file;
  LIST_FOREACH(file, &open_files, others) {
    if (strcmp(file->path, path) != 0) continue;
    free(file->path);
    file->path = strdup(now);
    file->descriptor = *now ? smbc_open(URL(now), file->access, 0) : -1;
  }
}

static int rename_entry(const char *from, const char *to, unsigned flags) {
  if (flags) return -EINVAL;
  close_handles(from);
  int result = answer(smbc_rename(URL(from), URL(to)));
  reopen_handles(from, result == 0 ? to : from);
  return result;
}

static int remove_file(const char *path) {
  close_handles(path);
  int result = answer(smbc_unlink(URL(path)));
  reopen_handles(path, result == 0 ? "" : path);
  return result;
}

static int set_times(const char *path, const struct timespec times[2], struct fuse_file_info *info) {
  if (times[1].tv_nsec == UTIME_OMIT) return 0;
  struct timeval changed = {times[1].tv_sec, times[1].tv_nsec / 1000};
  return answer(smbc_utimes(URL(path), times[1].tv_nsec == UTIME_NOW ? NULL : (struct timeval[]){changed, changed}));
}

static int measure_disk(const char *path, struct statvfs *space) {
  int result = answer(smbc_statvfs(URL("/"), space));
  // libsmbclient gives the size of a sector and the sectors in a block.
  if (space->f_frsize) space->f_bsize *= space->f_frsize;
  space->f_frsize = space->f_bsize;
  space->f_bavail = space->f_bfree;
  return result;
}

static int make_folder(const char *path, mode_t mode) { return answer(smbc_mkdir(URL(path), 0777)); }
static int remove_folder(const char *path) { return answer(smbc_rmdir(URL(path))); }
static int refuse_link(const char *target, const char *path) { return -EOPNOTSUPP; }
static int ignore_mode(const char *path, mode_t mode, struct fuse_file_info *info) { return 0; }

static void *configure(struct fuse_conn_info *connection, struct fuse_config *config) {
  settings = config;
  config->negative_timeout = 0;
  config->attr_timeout = 0;
  // Else FUSE would hide an open file under another name, where the server should refuse to delete it.
  config->hard_remove = 1;
  config->use_ino = 1;
  return NULL;
}

static void sign_in(const char *server, const char *name, char *group, int group_size, char *user, int user_size,
                    char *password, int password_size) {
  snprintf(user, user_size, "guest");
  password[0] = '\0';
}

static const struct fuse_operations operations = {
    .init = configure,
    .getattr = get_attributes,
    .readdir = list_folder,
    .open = open_file,
    .create = create_file,
    .release = close_file,
    .read = read_file,
    .write = write_file,
    .truncate = truncate_file,
    .rename = rename_entry,
    .utimens = set_times,
    .statfs = measure_disk,
    .mkdir = make_folder,
    .rmdir = remove_folder,
    .unlink = remove_file,
    .symlink = refuse_link,
    .link = refuse_link,
    .chmod = ignore_mode,
};

int main(int count, char **words) {
  if (count != 3 || smbc_init(sign_in, 0) < 0) return 2;
  share = words[1];
  return fuse_main(4, ((char *[]){words[0], "-f", "-s", words[2], NULL}), &operations, NULL);
}
