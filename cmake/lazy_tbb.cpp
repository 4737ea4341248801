// Loads TBB when the program first needs a second thread. Loading it at start-up, with the shared C++
// library that it needs, would double the time of a small task.
//
// These are the entry points that base/parallel.cpp reaches. Their names are TBB's stable ABI, and each
// takes at most four words and returns at most one. If a later TBB needs another, the linker takes the
// library as usual, and nothing is lost but the time.
#include <dlfcn.h>

#include <cstdint>
#include <stdexcept>
#include <string>

namespace {

using Word = std::uintptr_t;
using Entry = Word (*)(Word, Word, Word, Word);

Entry find_entry(const char* name) {
  void* const library = dlopen(SURMISE_TBB_LIBRARY, RTLD_LAZY);
  void* const entry = library != nullptr ? dlsym(library, name) : nullptr;
  if (entry == nullptr) throw std::runtime_error(std::string(dlerror()) + "; --threads 1 does without it");
  return reinterpret_cast<Entry>(entry);
}

}  // namespace

#define FORWARD(name)                                    \
  extern "C" Word name(Word a, Word b, Word c, Word d) { \
    static const Entry entry = find_entry(#name);        \
    return entry(a, b, c, d);                            \
  }

FORWARD(_ZN3tbb6detail2r110deallocateERNS0_2d117small_object_poolEPvmRKNS2_14execution_dataE)
FORWARD(_ZN3tbb6detail2r110initializeERNS0_2d115task_arena_baseE)
FORWARD(_ZN3tbb6detail2r110initializeERNS0_2d118task_group_contextE)
FORWARD(_ZN3tbb6detail2r114notify_waitersEm)
FORWARD(_ZN3tbb6detail2r115throw_exceptionENS0_2d012exception_idE)
FORWARD(_ZN3tbb6detail2r120isolate_within_arenaERNS0_2d113delegate_baseEl)
FORWARD(_ZN3tbb6detail2r122cancel_group_executionERNS0_2d118task_group_contextE)
FORWARD(_ZN3tbb6detail2r128is_group_execution_cancelledERNS0_2d118task_group_contextE)
FORWARD(_ZN3tbb6detail2r14waitERNS0_2d112wait_contextERNS2_18task_group_contextE)
FORWARD(_ZN3tbb6detail2r15resetERNS0_2d118task_group_contextE)
FORWARD(_ZN3tbb6detail2r15spawnERNS0_2d14taskERNS2_18task_group_contextE)
FORWARD(_ZN3tbb6detail2r17destroyERNS0_2d118task_group_contextE)
FORWARD(_ZN3tbb6detail2r17executeERNS0_2d115task_arena_baseERNS2_13delegate_baseE)
FORWARD(_ZN3tbb6detail2r18allocateERPNS0_2d117small_object_poolEm)
FORWARD(_ZN3tbb6detail2r19terminateERNS0_2d115task_arena_baseE)
FORWARD(_ZN3tbb6detail2r124numa_default_concurrencyEi)
