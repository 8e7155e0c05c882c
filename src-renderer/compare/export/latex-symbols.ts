/** How LaTeX spells what is not plain ASCII. Everything here is in LaTeX itself, in its default font encoding. */

/** `pairs` has a character and then its command, with a space between pairs. */
const table = (pairs: string, spell: (command: string) => string): Record<string, string> =>
  Object.fromEntries(
    pairs
      .trim()
      .split(/\s+/)
      .map((pair) => [pair[0], spell(pair.slice(1))]),
  );

const GREEK = `
  αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi
  ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega
  ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega`;

const SIGNS = `
  ≥geq ⩾geq ≧geq ≤leq ⩽leq ≦leq ≠neq ≈approx ≡equiv ∼sim ≃simeq ≅cong ∝propto ≪ll ≫gg ≺prec ≻succ
  ±pm ∓mp ×times ÷div ·cdot ⋅cdot ∙bullet •bullet ∘circ ∗ast ⋆star ★star ⊕oplus ⊖ominus ⊗otimes ⊙odot ∖setminus
  ∞infty √surd ∑sum ∏prod ∫int ∮oint ∂partial ∇nabla ∆Delta ∅emptyset ∠angle ⊥perp ⊤top ∥parallel ∣mid
  ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ∀forall ∃exists ¬neg ∧wedge ∨vee ⊢vdash ⊨models
  →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ↕updownarrow ↦mapsto ⟶longrightarrow ⟵longleftarrow
  ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⇑Uparrow ⇓Downarrow ↗nearrow ↘searrow ↙swarrow ↖nwarrow
  ⟨langle ⟩rangle ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor ⋯cdots ℓell ℏhbar ℵaleph †dagger ‡ddagger`;

const LETTERS_AND_MARKS = `
  ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi ȷj …dots §S ¶P £pounds €texteuro ¥textyen ¢textcent ©copyright ®textregistered
  ™texttrademark °textdegree ‰textperthousand ¡textexclamdown ¿textquestiondown`;

/** Letters that the default encoding lacks, and Greek capitals, which LaTeX writes as the Latin letters that they resemble. */
const STAND_INS = `ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo đd ĐD ðd ÐD þth ÞTh ħh ĦH ẞSS ⁄/ ∕/ ‐- ‑- ‒-- –-- —--- ―---`;

export const SPELLINGS: Record<string, string | undefined> = {
  ...table(GREEK + SIGNS, (command) => `$\\${command}$`),
  ...table(LETTERS_AND_MARKS, (command) => `\\${command}{}`),
  ...table(STAND_INS, (letters) => letters),
  ...table('−- ‹< ›> «\\ll »\\gg', (sign) => `$${sign}$`),
  ...table("‘` ’' “`` ”'' ‚, „,,", (quote) => `{${quote}}`),
  ...table('## $$ %% && __ {{ }}', (sign) => `\\${sign}`),
  '′': "$'$",
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{"}',
  '`': '\\textasciigrave{}',
  '[': '{[}',
  '*': '{*}',
  '\ufffd': '?',
};

/** The commands that put each combining mark on a letter. The default encoding has no ogonek, so a cedilla stands in. */
export const ACCENTS_ABOVE: Record<string, string | undefined> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
};
export const ACCENTS_BELOW: Record<string, string | undefined> = {
  '\u0323': 'd',
  '\u0326': 'textcommabelow',
  '\u0327': 'c',
  '\u0328': 'c',
  '\u0331': 'b',
};
