//! The language of the prompt and of scripts: the library's bindings, and `:` commands.

use std::path::Path;

use polynest::{Answer, Bindings, Format, Input, Syntax, Warning};

use crate::cli::{self, FORMS, Options, SYNTAXES};
use crate::destination::Destination;
use crate::failure::{Failure, Outcome, relaying};
use crate::sources::Source;
use crate::{report, saved};

pub(crate) const COMMANDS: [&str; 11] = [
    ":all",
    ":form",
    ":help",
    ":load",
    ":mod",
    ":quit",
    ":rational",
    ":save",
    ":syntax",
    ":vars",
    ":write",
];

/// Stops a script that loads itself.
const MAX_LOAD_DEPTH: usize = 32;

const HELP: &str = "\
p = x + y        bind a name; any other line prints its value, which becomes _
:form FORM       flat, nested, horner, laurent, factored, glist, defs, pairs, coeffs, json, tree, svg or dot
:syntax SYNTAX   plain, cas, python, latex or unicode
:vars            list the bindings and the variable order
:vars y,x        order the variables, the main one last (:vars natural resets)
:mod P           compute modulo a prime (:mod 0 returns to the rationals)
:rational on     allow quotients, as the prompt does at first (or off)
:all             print the whole of the last result
:write FILE      write the last result to a file
:save FILE       write the settings and bindings as a script
:load FILE       run a script
:help            show this
:quit            leave; so does Ctrl-D

diff(p, x)  integrate(p, x)  subs(p, x = 1, y = z)  coeff(p, x^2)  truncate(p, 3)
quo(p, q)  rem(p, q)  rem(p, q, x)  degree(p)  degree(p, x)  terms(p)
gcd(p, q)  lcm(p, q)  content(p, x)  primitive(p)  resultant(p, q, x)  discriminant(p, x)
det([[a, b], [c, d]])  numer(r)  denom(r)  factor(p)  squarefree(p)  apart(r, x)
";

/// Where a session's output goes.
pub(crate) trait Screen {
    /// Shows a result, which may be abbreviated unless `whole` is set.
    fn result(&mut self, result: &Answer, format: &Format, whole: bool) -> Outcome;

    fn text(&mut self, text: &str) -> Outcome;
}

/// A clone shares the bindings' nodes, so the prompt can keep one to fall back on.
#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) options: Options,
    pub(crate) bindings: Bindings,
    /// Each only once, and in the order they arose.
    pub(crate) warnings: Vec<Warning>,
    pub(crate) has_quit: bool,
    /// Whether quotients were turned on or off, and not left as the prompt has them.
    chose_rational: bool,
    load_depth: usize,
}

impl Session {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            chose_rational: options.rational,
            options,
            bindings: Bindings::new(),
            warnings: Vec::new(),
            has_quit: false,
            load_depth: 0,
        }
    }

    pub(crate) fn load(&mut self, path: &Path, screen: &mut dyn Screen) -> Outcome {
        let source = Source::file(path);
        let text =
            source.open(None)?.into_text().map_err(|error| Failure::about(source.name(), error))?;
        saved::check_version(&text)
            .map_err(|message| Failure::Input(format!("{}:1:1: {message}", source.name())))?;
        self.load_depth += 1;
        let outcome = self.execute(&text, Some(&source.name()), screen);
        self.load_depth -= 1;
        outcome
    }

    /// Runs lines of text, up to the first error. `file` names where they came from.
    pub(crate) fn execute(
        &mut self,
        text: &str,
        file: Option<&str>,
        screen: &mut dyn Screen,
    ) -> Outcome {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let mut number = 1;
        for block in lines.chunk_by(|above, below| !is_command(above) && !is_command(below)) {
            if self.has_quit {
                break;
            }
            if is_command(block[0]) {
                self.command(block[0].trim(), screen).map_err(|failure| match (failure, file) {
                    (Failure::Usage(message), Some(file)) => {
                        Failure::Input(format!("{file}:{number}:1: {message}"))
                    }
                    (failure, _) => failure,
                })?;
            } else {
                let statements = block.concat();
                self.evaluate(
                    file.into_iter()
                        .fold(Input::from(&statements).first_line(number), Input::named),
                    screen,
                )?;
            }
            number += block.len();
        }
        Ok(())
    }

    fn evaluate(&mut self, statements: Input<'_>, screen: &mut dyn Screen) -> Outcome {
        let mut reader = self.options.reader().order(self.options.vars.iter().flatten());
        let format = self.format();
        let show = |result| screen.result(&self.options.collected(result), &format, false);
        let outcome = relaying("the script", show, |show| {
            reader.run_answers(statements, &mut self.bindings, show)
        });
        for warning in self.options.warnings(&reader) {
            if self.warnings.iter().all(|given| given.message() != warning.message()) {
                self.warnings.push(warning);
            }
        }
        outcome
    }

    fn command(&mut self, line: &str, screen: &mut dyn Screen) -> Outcome {
        let line = line.split(" #").next().unwrap_or(line);
        let (command, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let options = &mut self.options;
        match (command, argument.trim()) {
            (":help", _) => screen.text(HELP)?,
            (":quit" | ":q", "") => self.has_quit = true,
            (":form", "") => screen.text(&format!("{}\n", cli::word_for(FORMS, &options.form)))?,
            (":form", form) => options.form = cli::chosen(FORMS, form).map_err(Failure::Usage)?,
            (":syntax", "") => {
                screen.text(&format!("{}\n", cli::word_for(SYNTAXES, &options.syntax)))?
            }
            (":syntax", syntax) => {
                options.syntax = cli::chosen(SYNTAXES, syntax).map_err(Failure::Usage)?
            }
            (":mod", "") => {
                screen.text(&format!("{}\n", options.modulus.map_or(0, polynest::Modulus::get)))?
            }
            (":mod", "0") => options.modulus = None,
            (":mod", prime) => options.modulus = Some(cli::modulus(prime).map_err(Failure::Usage)?),
            (":rational", "") => screen.text(if options.rational { "on\n" } else { "off\n" })?,
            (":rational", word) => {
                options.rational =
                    cli::chosen(&[("on", true), ("off", false)], word).map_err(Failure::Usage)?;
                self.chose_rational = true;
            }
            (":vars", "") => screen.text(&self.describe())?,
            (":vars", "natural") => options.vars = None,
            (":vars", names) => options.vars = Some(cli::names(names).map_err(Failure::Usage)?),
            (":all", "") => screen.result(&self.last_result()?, &self.format(), true)?,
            (":load" | ":save" | ":write", "") => {
                return Err(Failure::Usage(format!("{command} needs a file name")));
            }
            (":load", _) if self.load_depth >= MAX_LOAD_DEPTH => {
                return Err(Failure::Usage(format!(
                    "scripts load each other more than {MAX_LOAD_DEPTH} deep, which is the limit"
                )));
            }
            (":load", file) => self.load(Path::new(file), screen)?,
            (":save", file) => {
                saved::save(&self.options, self.chose_rational, &self.bindings, Path::new(file))?
            }
            (":write", file) => {
                let mut destination = Destination::open(Some(Path::new(file)))?;
                destination.write_result(&self.last_result()?, &self.format())?;
                destination.commit()?;
            }
            _ => {
                return Err(Failure::Usage(format!("`{line}` is not a command; :help lists them")));
            }
        }
        Ok(())
    }

    /// The syntax is kept while a form that has no choice of one is on.
    fn format(&self) -> Format {
        let format = self.options.format();
        if self.options.form.is_expression() { format } else { format.syntax(Syntax::Plain) }
    }

    fn last_result(&self) -> Outcome<Answer> {
        let last = self
            .bindings
            .answer("_")
            .ok_or_else(|| Failure::Usage("there is no result yet".into()))?;
        Ok(self
            .options
            .collected(last.map(|value| value.reorder(self.options.vars.iter().flatten()))))
    }

    fn describe(&self) -> String {
        let mut text = format!(
            "order: {}\n",
            self.options.vars.as_ref().map_or("natural".into(), |names| names.join(", "))
        );
        for (name, answer) in
            self.bindings.names().filter_map(|name| Some((name, self.bindings.answer(name)?)))
        {
            let terms = report::parts(answer.value()).into_iter().map(|part| part.term_count());
            let sizes =
                terms.map(|terms| format!("{terms} term{}", if terms == 1 { "" } else { "s" }));
            let (size, variables) =
                (Vec::from_iter(sizes).join(" over "), answer.value().variables());
            text += &match variables.len() {
                0 => format!("{name}: a constant\n"),
                1..=8 => format!("{name}: {size} in {}\n", variables.join(", ")),
                many => format!("{name}: {size} in {many} variables\n"),
            };
        }
        text
    }
}

fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|rest| !rest.starts_with('='))
}
