//! Small pieces of text that the window, the figures and the command line all write alike.

use susygraph_engine::Budget;
use susygraph_engine::{Arrangement, Content, Member, Printer, Reduced, Request, Scope, Solution};

/// A pair of terms or a Division, as in `2,1`.
pub fn commas(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}

/// One term a line.
pub fn latex(result: &Reduced, explicit: bool) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = result.write_latex(explicit, &mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}

/// At most this many characters of a text.
pub fn abridged(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// "Row 3" or "Rows 3, 5 and 8", from positions. A long list ends in a count.
pub fn rows(positions: &[usize]) -> String {
    let numbers: Vec<String> = positions.iter().map(|position| (position + 1).to_string()).collect();
    format!("Row{} {}", if numbers.len() == 1 { "" } else { "s" }, listed(&numbers))
}

/// "a, b and c"
pub fn listed(words: &[String]) -> String {
    const MOST: usize = 8;
    match words {
        [] => String::new(),
        [only] => only.clone(),
        _ if words.len() > MOST => format!("{} and {} more", words[..MOST - 1].join(", "), words.len() - MOST + 1),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// A message of the engine, with each stretch of LaTeX in it between two `$`.
pub fn with_maths(message: &str) -> String {
    let mut words: Vec<String> = Vec::new();
    let mut depth = 0;
    for word in message.replace('$', "").split(' ') {
        match words.last_mut().filter(|_| depth > 0) {
            Some(open) => *open += &format!(" {word}"),
            None => words.push(word.into()),
        }
        depth += word.matches('{').count() as isize - word.matches('}').count() as isize;
    }

    let marked = |word: String| {
        let formula = word.trim_end_matches([',', '.', ';', ':', '?']);
        if formula.contains(['\\', '^', '_']) { format!("${formula}${}", &word[formula.len()..]) } else { word }
    };
    words.into_iter().map(marked).collect::<Vec<_>>().join(" ")
}

/// An arranged result: a line for each kind of term, or else for each term.
pub fn arranged_latex(
    result: &Reduced,
    arrangement: Arrangement,
    printer: Printer,
    explicit: bool,
    budget: &Budget,
) -> String {
    let printer = printer.with_moduli().explicit(explicit);
    let lines = if explicit { result.explicit_lines(arrangement, budget) } else { result.lines(arrangement, budget) };
    let mut text = String::new();
    for line in &lines {
        for (at, term) in line.terms.iter().enumerate() {
            let is_first = text.is_empty();
            if !is_first {
                text += if at == 0 || lines.len() == 1 { "\n  " } else { " " };
            }
            text += &printer.term(term, is_first);
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// What a solution leaves free, and what it takes for granted. Formulas stand between two `$`.
pub fn remarks_on(solution: &Solution) -> Vec<String> {
    let printer = Printer::new(&solution.scope);
    let say = |subjects: Vec<String>, one: &str, many: &str| match subjects.len() {
        0 => None,
        1 => Some(format!("${}$ {one}", subjects[0])),
        _ => Some(format!("${}$ {many}", subjects.join("$, $"))),
    };
    let is_partly_free = solution.values.iter().filter(|(name, value)| value.names().contains(name));
    let free =
        solution.free.iter().filter(|name| solution.open.iter().all(|equation| !equation.names().contains(name)));
    let remarks = [
        say(free.map(ToString::to_string).collect(), "stays free", "stay free"),
        say(
            is_partly_free.map(|(name, _)| name.to_string()).collect(),
            "keeps one real freedom",
            "keep one real freedom each",
        ),
        say(
            solution.nonzero.iter().map(|expr| printer.expr(expr)).collect(),
            "is taken to be nonzero",
            "are taken to be nonzero",
        ),
    ];
    remarks.into_iter().flatten().collect()
}

/// "3 terms", with the components if flavour makes those more.
pub fn terms_in(content: &Content) -> String {
    let terms = content.members.len();
    let words = format!("{terms} term{}", if terms == 1 { "" } else { "s" });
    match content.count() {
        Some(count) if count != terms as u64 => format!("{words}, {count} components"),
        Some(_) | None => words,
    }
}

/// Those of a term in its flavour indices.
pub fn symmetries(member: &Member) -> String {
    member.symmetries.join("; or ").replace('$', "")
}

/// How a request for terms is read, if its author may not expect that.
pub fn reading_of(request: &Request, scope: &Scope) -> Option<&'static str> {
    let words = "listed alone, D is taken as a massless real scalar, and not as an auxiliary field that vanishes";
    if request.on_shell && request.has_only_d(scope) { Some(words) } else { None }
}

pub const NO_COMPLETION: &str = "No terms can make it supersymmetric.";

/// The commands of the accents, with their combining marks.
pub const ACCENTS: [(&str, char); 4] =
    [("bar", '\u{304}'), ("dot", '\u{307}'), ("tilde", '\u{303}'), ("hat", '\u{302}')];

/// Each character with the combining accent that follows it, if any.
pub fn clusters(text: &str) -> impl Iterator<Item = (char, Option<(&'static str, char)>)> + '_ {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(move || {
        let base = characters.next()?;
        let accent = ACCENTS.into_iter().find(|(_, mark)| characters.next_if_eq(mark).is_some());
        Some((if base.is_control() { ' ' } else { base }, accent))
    })
}
