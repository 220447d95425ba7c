#define _GNU_SOURCE /* for madvise */

#include "support/system.h"

#include "support/memory.h"
#include "support/text.h"

#include <errno.h>
#include <stdio.h>

#if defined(_WIN32)

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static const char separators[] = "/\\:";

/* Hands on a result of Windows, with the cause of a failure in errno. */
static bool succeeds(bool result) {
  if (result)
    return true;
  switch (GetLastError()) {
  case ERROR_FILE_NOT_FOUND:
  case ERROR_PATH_NOT_FOUND:
  case ERROR_INVALID_NAME:
    errno = ENOENT;
    break;
  case ERROR_ACCESS_DENIED:
  case ERROR_SHARING_VIOLATION:
    errno = EACCES;
    break;
  default:
    errno = EIO;
  }
  return false;
}

/* The path and an ending in UTF-16, to be freed. Null if memory is out. */
static wchar_t *widen(const char *path, const wchar_t *ending) {
  const int length = MultiByteToWideChar(CP_UTF8, 0, path, -1, NULL, 0) - 1;
  const size_t ending_size = wcslen(ending) + 1;
  wchar_t *wide = hc_allocate(length + (int64_t)ending_size, sizeof *wide);
  if (!wide) {
    errno = ENOMEM;
    return NULL;
  }
  MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length + 1);
  memcpy(wide + length, ending, ending_size * sizeof *wide);
  return wide;
}

bool hc_look_at_file(const char *path, hc_file_facts *facts) {
  wchar_t *wide = widen(path, L"");
  if (!wide)
    return false;
  HANDLE file = CreateFileW(wide, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                            OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
  const bool is_there = succeeds(file != INVALID_HANDLE_VALUE);
  free(wide);
  if (!is_there)
    return false;
  BY_HANDLE_FILE_INFORMATION about = {0};
  const bool is_on_disk =
      GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &about);
  CloseHandle(file);
  *facts = (hc_file_facts){.is_regular =
                               is_on_disk && !(about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY),
                           .size = (int64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow,
                           .device = about.dwVolumeSerialNumber,
                           .number = (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow};
  return true;
}

gzFile hc_open_file(const char *path, const char *mode) {
  wchar_t *wide = widen(path, L"");
  gzFile file = wide ? gzopen_w(wide, mode) : NULL;
  free(wide);
  return file;
}

bool hc_move_file(const char *from, const char *to) {
  wchar_t *wide_from = widen(from, L"");
  wchar_t *wide_to = widen(to, L"");
  const bool is_moved =
      wide_from && wide_to && succeeds(MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING));
  free(wide_from);
  free(wide_to);
  return is_moved;
}

bool hc_remove_file(const char *path) {
  wchar_t *wide = widen(path, L"");
  const bool is_removed = wide && succeeds(DeleteFileW(wide));
  free(wide);
  return is_removed;
}

bool hc_visit_folder(const char *path, bool (*visit)(const char *name, void *context),
                     void *context) {
  wchar_t *pattern = widen(path, L"\\*");
  if (!pattern)
    return false;
  WIN32_FIND_DATAW entry;
  HANDLE listing = FindFirstFileW(pattern, &entry);
  free(pattern);
  if (listing == INVALID_HANDLE_VALUE)
    return true;
  bool goes_on = true;
  do {
    char name[3 * MAX_PATH];
    WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, name, sizeof name, NULL, NULL);
    goes_on = visit(name, context);
  } while (goes_on && FindNextFileW(listing, &entry));
  FindClose(listing);
  return goes_on;
}

bool hc_is_absolute(const char *path) {
  return path[0] == '/' || path[0] == '\\' || (path[0] && path[1] == ':');
}

struct hc_decoder {
  const char *name; /* or its start, if a number follows that adds to the page */
  UINT page;
  int unit; /* in bytes; negative if the highest comes first */
};

hc_decoder *hc_decoder_open(const char *encoding) {
  static const hc_decoder known[] = {
      {"UTF-16LE", 0, 2},     {"UTF-16BE", 0, -2},     {"UTF-32LE", 0, 4},
      {"UTF-32BE", 0, -4},    {"ISO-8859-", 28590, 1}, {"latin1", 28591, 1},
      {"US-ASCII", 20127, 1}, {"windows-", 0, 1},      {"cp", 0, 1},
      {"KOI8-R", 20866, 1},   {"Shift_JIS", 932, 1},   {"GB2312", 936, 1},
      {"GBK", 936, 1},        {"EUC-KR", 949, 1},      {"Big5", 950, 1}};
  errno = EINVAL;
  for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
    hc_decoder decoder = known[i];
    if (!hc_starts_like(encoding, decoder.name))
      continue;
    decoder.page += (UINT)strtoul(encoding + strlen(decoder.name), NULL, 10);
    if (decoder.unit != 1 || IsValidCodePage(decoder.page))
      return hc_copy(&decoder, 1, sizeof decoder);
  }
  return NULL;
}

static uint32_t unit_at(const char *bytes, int unit) {
  uint32_t code = 0;
  for (int i = 0; i < abs(unit); i++)
    code = code << 8 | (uint8_t)bytes[unit < 0 ? i : unit - 1 - i];
  return code;
}

/* The bytes that a character takes, by its first unit. */
static size_t character_size(const hc_decoder *decoder, const char *in) {
  if (decoder->unit == 1)
    return IsDBCSLeadByteEx(decoder->page, (BYTE)*in) ? 2 : 1;
  return abs(decoder->unit) == 4 || IS_HIGH_SURROGATE(unit_at(in, decoder->unit)) ? 4 : 2;
}

/* The count of its units in UTF-16, or 0 if it means nothing. */
static int widen_character(const hc_decoder *decoder, const char *in, int size, wchar_t wide[2]) {
  if (decoder->unit == 1)
    return MultiByteToWideChar(decoder->page, MB_ERR_INVALID_CHARS, in, size, wide, 2);
  const uint32_t code = unit_at(in, decoder->unit);
  if (code > 0xFFFF) {
    wide[0] = (wchar_t)(HIGH_SURROGATE_START + ((code - 0x10000) >> 10));
    wide[1] = (wchar_t)(LOW_SURROGATE_START + (code & 0x3FF));
    return code > 0x10FFFF ? 0 : 2;
  }
  const int count = size / abs(decoder->unit);
  wide[0] = (wchar_t)code;
  wide[1] = count == 2 ? (wchar_t)unit_at(in + 2, decoder->unit) : 0;
  return count;
}

bool hc_decode(hc_decoder *decoder, char **in, size_t *in_left, char **out, size_t *out_left) {
  while (*in_left > 0) {
    const size_t size = *in_left < (size_t)abs(decoder->unit) ? 4 : character_size(decoder, *in);
    if (*in_left < size) {
      errno = EINVAL;
      return false;
    }
    wchar_t wide[2];
    char narrow[8];
    const int count = widen_character(decoder, *in, (int)size, wide);
    const size_t made = (size_t)WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, count,
                                                    narrow, sizeof narrow, NULL, NULL);
    if (made == 0 || made > *out_left) {
      errno = made ? E2BIG : EILSEQ;
      return false;
    }
    memcpy(*out, narrow, made);
    *in += size, *in_left -= size;
    *out += made, *out_left -= made;
  }
  return true;
}

void hc_decoder_close(hc_decoder *decoder) {
  free(decoder);
}

int hc_core_count(void) {
  return (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

void hc_call_before_forks(void (*prepare)(void)) {
  (void)prepare;
}

#else

#include <dirent.h>
#include <iconv.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const char separators[] = "/";

bool hc_look_at_file(const char *path, hc_file_facts *facts) {
  struct stat about;
  if (stat(path, &about) != 0)
    return false;
  *facts = (hc_file_facts){.is_regular = S_ISREG(about.st_mode),
                           .size = about.st_size,
                           .device = (uint64_t)about.st_dev,
                           .number = (uint64_t)about.st_ino};
  return true;
}

gzFile hc_open_file(const char *path, const char *mode) {
  return gzopen(path, mode);
}

bool hc_move_file(const char *from, const char *to) {
  return rename(from, to) == 0;
}

bool hc_remove_file(const char *path) {
  return remove(path) == 0;
}

bool hc_visit_folder(const char *path, bool (*visit)(const char *name, void *context),
                     void *context) {
  DIR *listing = opendir(path);
  if (!listing)
    return true;
  bool goes_on = true;
  for (const struct dirent *entry; goes_on && (entry = readdir(listing));)
    goes_on = visit(entry->d_name, context);
  (void)closedir(listing);
  return goes_on;
}

bool hc_is_absolute(const char *path) {
  return path[0] == '/';
}

hc_decoder *hc_decoder_open(const char *encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  return (intptr_t)converter == -1 ? NULL : (hc_decoder *)converter;
}

bool hc_decode(hc_decoder *decoder, char **in, size_t *in_left, char **out, size_t *out_left) {
  return iconv((iconv_t)decoder, in, in_left, out, out_left) != (size_t)-1;
}

void hc_decoder_close(hc_decoder *decoder) {
  (void)iconv_close((iconv_t)decoder);
}

int hc_core_count(void) {
  return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

void hc_call_before_forks(void (*prepare)(void)) {
  (void)pthread_atfork(prepare, NULL, NULL);
}

#endif

size_t hc_folder_length(const char *path) {
  size_t length = strlen(path);
  while (length > 0 && !strchr(separators, path[length - 1]))
    length--;
  return length;
}

void hc_ask_for_huge_pages(void *block, size_t bytes) {
#if defined(MADV_HUGEPAGE)
  /* Whole pages round the block, so that its mapping stays one piece that realloc can move. */
  const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
  (void)madvise((char *)block - lead, lead + bytes, MADV_HUGEPAGE);
#else
  (void)block, (void)bytes;
#endif
}
