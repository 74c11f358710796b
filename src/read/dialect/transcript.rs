//! A session with an algebra system: its results are kept, and what was typed is left out.

use std::ops::Range;

use super::paste::{Paste, ends_in_operator};
use crate::Result;
use crate::notation::{Pair, Rule, clipped, leading};
use crate::read::warnings::WarningKind;

/// Every prompt and line of statistics shows within this much.
const START_BYTES: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Typed,
    Printed,
    Noise,
}

struct Row<'a> {
    span: Range<usize>,
    text: &'a str,
    start: Option<Pair<'a>>,
}

impl Row<'_> {
    fn is(&self, rule: Rule) -> bool {
        self.start.as_ref().is_some_and(|start| start.as_rule() == rule)
    }

    /// Where the prompt or the label ends.
    fn body(&self) -> usize {
        self.span.start + self.start.as_ref().map_or(0, |start| start.as_span().end())
    }
}

pub(super) fn keep_results(paste: &mut Paste<'_>) -> Result<()> {
    if !paste.has_any(b"%?>:=") {
        return Ok(());
    }
    let rows: Vec<Row<'_>> = paste
        .rows()
        .map(|(start, text)| {
            let head = clipped(text, START_BYTES);
            let is_marked = head.contains(['%', '?', '>', ':', '='])
                || head.contains("sec")
                || head.trim_start().starts_with('.');
            Row {
                span: start..start + text.len(),
                text,
                start: is_marked.then(|| leading(Rule::transcript_line, head)).flatten(),
            }
        })
        .collect();
    let roles = roles(&rows);
    let first_typed = roles.iter().position(|&role| role == Role::Typed);
    let is_answered = first_typed.is_some_and(|first| roles[first..].contains(&Role::Printed));

    // The label of the statement under way, and where that statement ends so far.
    let mut sum: Option<(&str, usize)> = None;
    for (row, &role) in rows.iter().zip(&roles) {
        if role == Role::Noise || (role == Role::Typed && is_answered) {
            paste.edits.replace(row.span.clone(), "");
            sum = None;
            continue;
        }
        let mut label = sum.map(|sum| sum.0);
        if row.is(Rule::input_prompt) {
            paste.edits.replace(row.span.start..row.body(), "");
        } else if let Some(addition) = row.start.as_ref().filter(|_| row.is(Rule::addition)) {
            let parts: Vec<&str> =
                addition.clone().into_inner().map(|part| part.as_str()).collect();
            match (sum, &parts[..]) {
                (Some((total, end)), &[name, again])
                    if [total, "_"].contains(&name) && ["+=", name].contains(&again) =>
                {
                    paste.edits.replace(end..row.body(), " +");
                }
                _ => label = parts.first().copied(),
            }
        }
        let end = row.span.start + row.text.trim_end().trim_end_matches(';').len();
        sum = label.map(|label| (label, end));
    }
    let last = rows.iter().zip(&roles).rfind(|(_, role)| **role != Role::Noise);
    if let Some((row, Role::Typed)) = last
        .filter(|(row, _)| is_answered && row.body() < row.span.end && row.is(Rule::input_prompt))
    {
        paste.warn(WarningKind::Notation, row.span.start, || {
            "this input has no result, and was left out as the others were; paste it without its prompt".into()
        });
    }
    Ok(())
}

fn roles(rows: &[Row<'_>]) -> Vec<Role> {
    let labels_answers = rows.iter().any(|row| row.is(Rule::answer));
    let listing = rows.iter().any(|row| row.is(Rule::form_end));
    let mut roles: Vec<Role> = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let above = index.checked_sub(1).map(|above| (roles[above], rows[above].text.trim_end()));
        let continues =
            above.filter(|(_, text)| ends_in_operator(text) || text.ends_with([',', '\\']));
        roles.push(match above {
            _ if row.is(Rule::form_statistics) || (labels_answers && row.is(Rule::type_line)) => {
                Role::Noise
            }
            _ if row.is(Rule::answer) => Role::Printed,
            _ if row.is(Rule::input_prompt) => continues.map_or(Role::Typed, |(role, _)| role),
            // FORM echoes its program, indented by four, and prints results by three or six.
            _ if listing
                && leading(Rule::form_result, clipped(row.text, START_BYTES)).is_some() =>
            {
                Role::Printed
            }
            Some((Role::Printed, text))
                if listing && !text.ends_with(';') && row.text.starts_with("     ") =>
            {
                Role::Printed
            }
            _ if listing => Role::Typed,
            // Exponents and numerators stand above the prompt of their result.
            Some((Role::Typed, _)) if continues.is_some() => Role::Typed,
            Some((Role::Typed, _)) if labels_answers && !is_above_answer(&rows[index..]) => {
                Role::Typed
            }
            _ => Role::Printed,
        });
        // Macaulay2 prints the name of a ring as it would a variable.
        if row.is(Rule::type_line)
            && row.text.trim_end().ends_with("Ring")
            && index > 0
            && rows[index - 1].is(Rule::answer)
        {
            roles[index - 1] = Role::Noise;
        }
    }
    roles
}

fn is_above_answer(rows: &[Row<'_>]) -> bool {
    let is_raised = |row: &&Row<'_>| {
        row.start.is_none()
            && row.text.starts_with("   ")
            && !row.text.contains([';', '$', '^', '*'])
    };
    let raised = rows.iter().take(2).take_while(is_raised).count();
    raised > 0 && rows.get(raised).is_some_and(|row| row.is(Rule::answer))
}
