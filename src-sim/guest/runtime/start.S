/* What C cannot say: the entry point, changes of stack, the trap handler and the host call. */
#include "machine.h"
#include "semihost.h"

#define FUNCTION(name) .globl name; .type name, @function; name:
#define END(name) .size name, . - name

.macro use_idle_stack
  csrr t0, mhartid
  addi t0, t0, 1
  slli t0, t0, IDLE_STACK_SHIFT
  la sp, idle_stacks
  add sp, sp, t0
.endm

  .section .text.entry, "ax"

/* Every hart starts here. */
FUNCTION(_start)
  .option push
  .option norelax
  la gp, __global_pointer$
  .option pop
  la t0, __faultline_fail
  csrw mtvec, t0
  li t0, MSTATUS_FS_INITIAL
  csrs mstatus, t0
  csrwi mie, MIE_MSIE
  use_idle_stack
  csrr t0, mhartid
  bnez t0, 1f
  tail __faultline_boot
  /* Sleeping first means that a hart which never gets a thread never touches data. */
1:
  wfi
  li t1, MAX_HARTS
  bgeu t0, t1, 1b
  tail __faultline_idle
END(_start)

/* (function, stack, tls): calls function, which does not return, as a thread. */
FUNCTION(__faultline_enter_thread)
  mv sp, a1
  mv tp, a2
  jr a0
END(__faultline_enter_thread)

/* (thread, function): calls function(thread), which does not return, off the thread's stack. */
FUNCTION(__faultline_leave_thread)
  use_idle_stack
  jr a1
END(__faultline_leave_thread)

/* The trap handler, and the end of abort. It trusts no register, since any may be the fault. */
  .balign 4
FUNCTION(__faultline_fail)
  li a0, SYS_EXIT
  li a1, ADP_STOPPED_RUN_TIME_ERROR_UNKNOWN
  jal __faultline_semihost
  j __faultline_fail
END(__faultline_fail)

/* The host recognises these three instructions only when uncompressed and within one page. */
  .balign 16
FUNCTION(__faultline_semihost)
  .option push
  .option norvc
  slli zero, zero, 0x1f
  ebreak
  srai zero, zero, 7
  .option pop
  ret
END(__faultline_semihost)

  .section .bss.idle_stacks, "aw", @nobits
  .balign CACHE_LINE
  .type idle_stacks, @object
idle_stacks:
  .zero MAX_HARTS << IDLE_STACK_SHIFT
END(idle_stacks)
