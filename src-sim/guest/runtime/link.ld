/* Code, data, then free memory. The loader places every segment and zeroes .bss, so nothing is copied. */
OUTPUT_ARCH(riscv)
ENTRY(_start)

PHDRS {
  text PT_LOAD FLAGS(5);
  data PT_LOAD FLAGS(6);
  tls PT_TLS;
}

SECTIONS {
  . = 0x80000000;

  .text : {
    KEEP(*(.text.entry))
    *(.text .text.*)
  } :text

  .rodata : {
    *(.rodata .rodata.*)

    . = ALIGN(4);
    __preinit_array_start = .;
    KEEP(*(.preinit_array))
    __preinit_array_end = .;
    __init_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(*(.init_array))
    __init_array_end = .;
    __fini_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*)))
    KEEP(*(.fini_array))
    __fini_array_end = .;
  } :text

  .eh_frame : { *(.eh_frame) } :text

  /* Translating emulators slow down on stores to a page that also holds code. */
  . = ALIGN(4096);

  /* The image from which each thread's own variables are made. */
  .tdata : { *(.tdata .tdata.*) } :data :tls
  .tbss : { *(.tbss .tbss.* .tcommon) } :data :tls
  __tls_image = ADDR(.tdata);
  __tls_image_size = SIZEOF(.tdata);
  __tls_size = ADDR(.tbss) + SIZEOF(.tbss) - ADDR(.tdata);
  __tls_align = MAX(ALIGNOF(.tdata), ALIGNOF(.tbss));

  .data : { *(.data .data.* .got .got.*) } :data

  /* Constants get lines of their own, which every cache can keep while variables are written. */
  .sdata : ALIGN(64) {
    __global_pointer$ = . + 0x800;
    *(.srodata .srodata.*)
    . = ALIGN(64);
    *(.sdata .sdata.*)
  } :data

  .bss : {
    *(.sbss .sbss.* .scommon)
    *(.bss .bss.* COMMON)
    . = ALIGN(64);
  } :data

  __free_memory = .;
}
