/** Text that means something to a browser, a spreadsheet, SQL, LaTeX or a terminal, and must mean nothing to us. */
export const AWKWARD = `=1+1 <script>alert("x")</script> 'q' 5% a_b \\input{x} $&#~^ \x1b[31m`;
