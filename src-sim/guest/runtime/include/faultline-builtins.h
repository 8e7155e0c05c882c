/* Read before every source file, to correct two atomic built-ins that GCC 12 gets wrong on RV32. */
#pragma GCC system_header

#if __GNUC__ < 13 && !defined(__ASSEMBLER__)
/* It orders a compare-and-exchange by the failure order alone, so (release, relaxed) gets no fence. */
#define __faultline_order(success, failure) \
  ((success) == __ATOMIC_RELAXED ? (failure) : (success) == __ATOMIC_ACQUIRE ? __ATOMIC_ACQUIRE : __ATOMIC_SEQ_CST)
#define __atomic_compare_exchange_n(object, expected, desired, weak, success, failure)      \
  __atomic_compare_exchange_n(object, expected, desired, weak, __faultline_order(success, failure), \
                              __faultline_order(success, failure))
#define __atomic_compare_exchange(object, expected, desired, weak, success, failure)      \
  __atomic_compare_exchange(object, expected, desired, weak, __faultline_order(success, failure), \
                            __faultline_order(success, failure))

/* It emits nothing at all for this on an 8-byte object. */
#define __sync_lock_release(object) __atomic_store_n(object, 0, __ATOMIC_RELEASE)
#endif
