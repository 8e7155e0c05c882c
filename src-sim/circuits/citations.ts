export const CITATIONS = {
  yilmaz:
    'M. Yilmaz, D. R. Hower, S. Ozev and D. J. Sorin, "Self-Checking and Self-Diagnosing 32-bit Microprocessor Multiplier", ITC 2006',
  eibl: 'P. J. Eibl, A. D. Cook and D. J. Sorin, "Reduced Precision Checking for a Floating Point Adder", DFT 2009',
  luo: 'X. Luo, "A High Performance Fault Tolerant Cache Memory for Multiprocessors", PhD dissertation, University of Victoria, 1993',
};
