//! The findings of an audit in words, for the command line and the window.

use crate::files::Sources;
use crate::words::listed;
use susygraph_engine::{Audit, Choice, Choices, Conventions, Document, Finding, Judgement, Printer};

/// One of the four that scripts rely on.
pub fn verdict(finding: &Finding) -> &'static str {
    match finding.judgement {
        Judgement::True | Judgement::TrueIf(_) => "true",
        Judgement::False { .. } | Judgement::IllFormed(..) => "false",
        Judgement::Definition | Judgement::Condition(_) => "definition",
        Judgement::Unread(_) => "unread",
    }
}

/// The finer kind.
pub fn kind(finding: &Finding) -> &'static str {
    match finding.judgement {
        _ if finding.is_accepted => "accepted",
        Judgement::True => "identity",
        Judgement::TrueIf(_) => "reading",
        Judgement::False { .. } => "slip",
        Judgement::IllFormed(..) => "ill-formed",
        Judgement::Definition => "definition",
        Judgement::Condition(_) => "condition",
        Judgement::Unread(_) => "unread",
    }
}

/// What a person is told.
pub fn title(finding: &Finding) -> &'static str {
    match kind(finding) {
        "identity" | "reading" | "slip" => verdict(finding),
        other => other,
    }
}

/// What follows the verdict, a line for each part. Formulas in it stand between two `$`.
pub fn reasons(finding: &Finding) -> Vec<String> {
    match &finding.judgement {
        Judgement::True | Judgement::Definition => Vec::new(),
        Judgement::TrueIf(reading) => vec![format!("it holds {reading}")],
        Judgement::Condition(words) => vec![words.clone()],
        Judgement::Unread(error) => vec![error.to_string()],
        Judgement::IllFormed(error, repair) => vec![error.cause.clone(), repair.clone()],
        Judgement::False { difference, hints } => {
            const MOST_TERMS: usize = 8;
            let mut shown = difference.expr();
            shown.terms.truncate(MOST_TERMS);
            let rest = if difference.len() > MOST_TERMS { r" + \ldots" } else { "" };
            let difference = Printer::new(difference.scope()).expr(&shown) + rest;
            [format!("left minus right is ${difference}$")].into_iter().chain(hints.iter().cloned()).collect()
        }
    }
}

/// "12 true, 1 false, …". Conditions and accepted errors are named if there are any.
pub fn tally(audit: &Audit) -> String {
    let count = |titles: &[&str]| audit.findings.iter().filter(|finding| titles.contains(&title(finding))).count();
    let mut parts = vec![format!("{} true", count(&["true"])), format!("{} false", count(&["false", "ill-formed"]))];
    for (title, word) in
        [("accepted", "accepted"), ("condition", "conditions")].into_iter().filter(|(title, _)| count(&[title]) > 0)
    {
        parts.push(format!("{} {}", count(&[title]), if count(&[title]) == 1 { title } else { word }));
    }
    parts.extend([format!("{} defining", count(&["definition"])), format!("{} unread", count(&["unread"]))]);
    parts.join(", ")
}

/// Which conventions were taken, and from which lines. `None` for Wess and Bagger's where nothing speaks of others.
pub fn conventions_taken(Choices { conventions, grounds }: &Choices, sources: &Sources) -> Option<String> {
    let differing = |named: &Conventions| -> Vec<Choice> {
        Choice::ALL.iter().copied().filter(|&choice| named.option(choice) != conventions.option(choice)).collect()
    };
    let (name, nearest) = Conventions::named().into_iter().min_by_key(|(_, named)| differing(named).len())?;
    let others: Vec<String> = differing(&nearest).into_iter().map(|choice| choice.name().into()).collect();
    if grounds.is_empty() && *conventions == Conventions::default() {
        return None;
    }

    let is_one_file = grounds.iter().all(|&place| sources.locate(place).0 == sources.locate(Default::default()).0);
    let mut lines: Vec<String> = grounds
        .iter()
        .map(|&place| if is_one_file { sources.line(place).to_string() } else { sources.position(place) })
        .collect();
    lines.dedup();
    let but = if others.is_empty() { String::new() } else { format!(", but for the {}", listed(&others)) };
    let from = match lines.len() {
        0 => String::new(),
        1 => format!(", by line {}", lines[0]),
        _ => format!(", by lines {}", listed(&lines)),
    };
    Some(format!("The conventions are taken as \"{name}\"{but}{from}."))
}

/// All mathematics that has no verdict.
pub fn omissions(audit: &Audit, document: &Document, sources: &Sources) -> Vec<String> {
    let kinds = [
        ("displayed formulas that state no relation", &audit.bare),
        ("relations in the text or in unknown environments", &document.skipped),
    ];
    let mut lines = Vec::new();
    for (what, places) in kinds.into_iter().filter(|(_, places)| !places.is_empty()) {
        lines.push(format!("Not checked: {what} ({}), the first at {}.", places.len(), sources.position(places[0])));
    }
    for file in &document.omitted {
        lines.push(format!(
            "Not checked: the file {}, which {} reads, {}.",
            file.path,
            sources.position(file.place),
            file.reason
        ));
    }
    lines
}
