//! LaTeX's commands for letters.

/// `\epsilon` and `\phi` stand for the letters of a Greek keyboard, which is what pasted text has.
#[rustfmt::skip]
const LETTERS: [(&str, char); 42] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'),
    ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'),
    ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("varepsilon", 'ϵ'), ("vartheta", 'ϑ'), ("varpi", 'ϖ'), ("varrho", 'ϱ'), ("varsigma", 'ς'),
    ("varphi", 'ϕ'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'),
    ("Pi", 'Π'), ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
    ("ell", 'ℓ'), ("hbar", 'ℏ'),
];

/// The letter that a command, without its backslash, stands for.
pub(super) fn greek_letter(command: &str) -> Option<char> {
    LETTERS.iter().find(|entry| entry.0 == command).map(|entry| entry.1)
}

/// The command, without its backslash, for a letter.
pub(crate) fn greek_command(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.1 == letter).map(|entry| entry.0)
}

pub(crate) fn is_greek_letter_name(word: &str) -> bool {
    greek_letter(word).is_some()
}
