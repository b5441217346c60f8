// Preloaded into the command, this makes something happen at an exact point of its work.
//   FAULT_AT=rename:3   just before the third call of rename, mkdtemp or MPI_Bcast
//   FAULT_DO=COMMAND    runs a shell command there, in which $PPID is the process; without it, memory runs out
//   FAULT_NO_LOCKS=1    flock fails throughout, as on a file system without locks

#include <dlfcn.h>
#include <mpi.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <string>

namespace {

void count_call(const std::string& function) {
    static int calls = 0;
    const char* at = std::getenv("FAULT_AT");
    if (at == nullptr || !std::string(at).starts_with(function + ":")) return;
    if (at != function + ":" + std::to_string(++calls)) return;
    unsetenv("FAULT_AT");
    const char* command = std::getenv("FAULT_DO");
    if (command == nullptr) throw std::bad_alloc();
    if (std::system(command) != 0) std::puts("FAULT_DO failed");
}

template <class Function>
Function* real(const char* name) {
    count_call(name);
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

int rename(const char* from, const char* to) noexcept {
    return real<int(const char*, const char*)>("rename")(from, to);
}

char* mkdtemp(char* pattern) noexcept {
    return real<char*(char*)>("mkdtemp")(pattern);
}

extern "C" int flock(int file, int operation) noexcept {
    if (std::getenv("FAULT_NO_LOCKS") == nullptr) return real<int(int, int)>("flock")(file, operation);
    errno = ENOLCK;
    return -1;
}

int MPI_Bcast(void* buffer, int count, MPI_Datatype type, int root, MPI_Comm comm) {
    count_call("MPI_Bcast");
    return PMPI_Bcast(buffer, count, type, root, comm);
}
