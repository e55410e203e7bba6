// Mounts an NFS 3 export through libnfs, for kernels without an NFS client: nfs-client URL FOLDER
//
// It caches no content, and serves one request at a time. libnfs answers as FUSE wants: with a negated error number.
#define FUSE_USE_VERSION 31
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <stdio.h>
#include <sys/time.h>

#include <nfsc/libnfs.h>

static struct nfs_context *nfs;
static struct fuse_config *settings;

static struct nfsfh *file_of(struct fuse_file_info *info) { return (struct nfsfh *)info->fh; }

static int get_attributes(const char *path, struct stat *status, struct fuse_file_info *info) {
  struct nfs_stat_64 found = {0};
  int result = info ? nfs_fstat64(nfs, file_of(info), &found) : nfs_lstat64(nfs, path, &found);
  *status = (struct stat){
      .st_ino = found.nfs_ino,
      .st_mode = found.nfs_mode,
      .st_nlink = found.nfs_nlink,
      .st_size = found.nfs_size,
      .st_blocks = found.nfs_used / 512,
      .st_atim = {found.nfs_atime, found.nfs_atime_nsec},
      .st_mtim = {found.nfs_mtime, found.nfs_mtime_nsec},
      .st_ctim = {found.nfs_ctime, found.nfs_ctime_nsec},
  };
  // The kernel may remember for a second that a folder is one. Else it asks about every part of every path.
  settings->entry_timeout = S_ISDIR(status->st_mode) ? 1 : 0;
  return result;
}

static int list_folder(const char *path, void *listing, fuse_fill_dir_t add, off_t offset, struct fuse_file_info *info,
                       enum fuse_readdir_flags flags) {
  struct nfsdir *folder;
  int result = nfs_opendir(nfs, path, &folder);
  if (result < 0) return result;
  struct nfsdirent *entry;
  while ((entry = nfs_readdir(nfs, folder))) {
    add(listing, entry->name, &(struct stat){.st_ino = entry->inode, .st_mode = entry->mode}, 0, 0);
  }
  nfs_closedir(nfs, folder);
  return 0;
}

static int create_file(const char *path, mode_t mode, struct fuse_file_info *info) {
  return nfs_create(nfs, path, info->flags & (O_ACCMODE | O_EXCL | O_TRUNC), mode & 07777, (struct nfsfh **)&info->fh);
}

static int open_file(const char *path, struct fuse_file_info *info) {
  return nfs_open(nfs, path, info->flags & (O_ACCMODE | O_TRUNC), (struct nfsfh **)&info->fh);
}

static int close_file(const char *path, struct fuse_file_info *info) { return nfs_close(nfs, file_of(info)); }
static int flush_file(const char *path, int only_data, struct fuse_file_info *info) { return nfs_fsync(nfs, file_of(info)); }

static int read_file(const char *path, char *bytes, size_t size, off_t offset, struct fuse_file_info *info) {
  return nfs_pread(nfs, file_of(info), offset, size, bytes);
}

static int write_file(const char *path, const char *bytes, size_t size, off_t offset, struct fuse_file_info *info) {
  return nfs_pwrite(nfs, file_of(info), offset, size, bytes);
}

static int truncate_file(const char *path, off_t size, struct fuse_file_info *info) {
  return info ? nfs_ftruncate(nfs, file_of(info), size) : nfs_truncate(nfs, path, size);
}

static int set_times(const char *path, const struct timespec times[2], struct fuse_file_info *info) {
  if (times[1].tv_nsec == UTIME_OMIT) return 0;
  struct timeval changed = {times[1].tv_sec, times[1].tv_nsec / 1000};
  if (times[1].tv_nsec == UTIME_NOW) gettimeofday(&changed, NULL);
  return nfs_utimes(nfs, path, (struct timeval[]){changed, changed});
}

static int rename_entry(const char *from, const char *to, unsigned flags) { return flags ? -EINVAL : nfs_rename(nfs, from, to); }
static int make_folder(const char *path, mode_t mode) { return nfs_mkdir2(nfs, path, mode & 07777); }
static int remove_folder(const char *path) { return nfs_rmdir(nfs, path); }
static int remove_file(const char *path) { return nfs_unlink(nfs, path); }
static int make_symlink(const char *target, const char *path) { return nfs_symlink(nfs, target, path); }
static int make_hard_link(const char *existing, const char *path) { return nfs_link(nfs, existing, path); }
static int read_link(const char *path, char *target, size_t size) { return nfs_readlink(nfs, path, target, size); }
static int set_mode(const char *path, mode_t mode, struct fuse_file_info *info) { return nfs_chmod(nfs, path, mode & 07777); }
static int measure_disk(const char *path, struct statvfs *space) { return nfs_statvfs(nfs, path, space); }

static void *configure(struct fuse_conn_info *connection, struct fuse_config *config) {
  settings = config;
  config->negative_timeout = 0;
  config->attr_timeout = 0;
  config->use_ino = 1;
  return NULL;
}

static const struct fuse_operations operations = {
    .init = configure,
    .getattr = get_attributes,
    .readdir = list_folder,
    .create = create_file,
    .open = open_file,
    .release = close_file,
    .fsync = flush_file,
    .read = read_file,
    .write = write_file,
    .truncate = truncate_file,
    .utimens = set_times,
    .rename = rename_entry,
    .mkdir = make_folder,
    .rmdir = remove_folder,
    .unlink = remove_file,
    .symlink = make_symlink,
    .link = make_hard_link,
    .readlink = read_link,
    .chmod = set_mode,
    .statfs = measure_disk,
};

int main(int count, char **words) {
  if (count != 3) return 2;
  nfs = nfs_init_context();
  nfs_set_dircache(nfs, 0);
  // The kernel has applied the caller's.
  nfs_umask(nfs, 0);
  struct nfs_url *url = nfs_parse_url_dir(nfs, words[1]);
  if (!url || nfs_mount(nfs, url->server, url->path) < 0) {
    fprintf(stderr, "%s\n", nfs_get_error(nfs));
    return 1;
  }
  return fuse_main(4, ((char *[]){words[0], "-f", "-s", words[2], NULL}), &operations, NULL);
}
