//! A grammar, in the plainest style that is read back as it.

use consfree_syntax::parse_module;

use crate::model::{Description, Letter, Model, Symbol};
use crate::{looks_like_grammar, read_grammar};

/// Alternatives go on in a new line past this many characters.
const WIDTH: usize = 80;

/// A nonterminal. The first is the start.
pub struct Definition {
    /// Of letters, digits, `_`, and after the first `'`, `-` or single spaces.
    pub name: String,
    /// At least one. Each letter is an index into the names of the letters.
    pub bodies: Vec<Vec<Symbol>>,
}

/// From the plainest to the surest.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Bare,
    QuotedLetters,
    AngledNames,
    NumberedNames,
}

/// The text of a grammar; or else one of its letters that no grammar can have.
pub fn write_grammar<'l>(
    definitions: &[Definition],
    letters: &'l [String],
) -> Result<String, &'l str> {
    let styles = [Style::Bare, Style::QuotedLetters, Style::AngledNames, Style::NumberedNames];
    let ways = styles.into_iter().flat_map(|style| [(style, "->"), (style, "::=")]);
    let mut texts = ways.map(|way| written(definitions, letters, way));
    texts.find(|text| is_read_back(text, definitions, letters)).ok_or_else(|| {
        let symbols = definitions.iter().flat_map(|it| it.bodies.iter().flatten());
        let is_lost = |&letter: &Letter| {
            let alone = &[Definition {
                name: "S".to_owned(),
                bodies: vec![vec![Symbol::Letter(letter); 2]],
            }];
            !is_read_back(&written(alone, letters, (Style::NumberedNames, "::=")), alone, letters)
        };
        let used = consfree_base::distinct(symbols.filter_map(|it| it.letter()).collect());
        used.iter()
            .copied()
            .find(is_lost)
            .or(used.first().copied())
            .map_or("", |it| &letters[it.index()])
    })
}

fn written(
    definitions: &[Definition],
    letters: &[String],
    (style, arrow): (Style, &str),
) -> String {
    let symbol = |symbol: &Symbol| match (*symbol, style) {
        (Symbol::Letter(letter), Style::Bare) => letters[letter.index()].clone(),
        (Symbol::Letter(letter), _) => quoted(&letters[letter.index()]),
        (Symbol::Nonterminal(at), Style::Bare | Style::QuotedLetters) => {
            definitions[at].name.clone()
        }
        (Symbol::Nonterminal(at), Style::AngledNames) => format!("<{}>", definitions[at].name),
        (Symbol::Nonterminal(at), Style::NumberedNames) => format!("<N{at}>"),
    };
    let mut text = String::new();
    for (at, definition) in definitions.iter().enumerate() {
        let mut line = format!("{} {arrow}", symbol(&Symbol::Nonterminal(at)));
        let margin = " ".repeat(line.chars().count() - 2);
        for (number, body) in definition.bodies.iter().enumerate() {
            let body = if body.is_empty() {
                "ε".to_owned()
            } else {
                Vec::from_iter(body.iter().map(symbol)).join(" ")
            };
            if number > 0 && line.chars().count() + body.chars().count() + 3 > WIDTH {
                text += &(std::mem::replace(&mut line, margin.clone()) + "\n");
            }
            line += if number > 0 { " | " } else { " " };
            line += &body;
        }
        text += &(line + "\n");
    }
    text
}

fn quoted(letter: &str) -> String {
    let quote = ['"', '\'', '`'].into_iter().find(|&it| !letter.contains(it)).unwrap_or('"');
    let escaped = letter.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    format!("{quote}{escaped}{quote}")
}

/// Also without a file's ending, and so the text must not be a `.cf` program.
fn is_read_back(text: &str, definitions: &[Definition], letters: &[String]) -> bool {
    let Ok(Description { model: Model::Grammar(read), letters: read_letters, warnings }) =
        read_grammar(text, false)
    else {
        return false;
    };
    let is_same = |pair: (&Symbol, &Symbol)| match pair {
        (Symbol::Letter(own), Symbol::Letter(read)) => letters[own.index()] == read_letters[*read],
        (own, read) => own.letter().is_none() && own == read,
    };
    let own = || {
        definitions
            .iter()
            .enumerate()
            .flat_map(|(head, it)| it.bodies.iter().map(move |body| (head, body)))
    };
    own().count() == read.productions.len()
        && own().zip(&read.productions).all(|((head, body), read)| {
            (head, body.len()) == (read.head, read.body.len())
                && body.iter().zip(&read.body).all(is_same)
        })
        && warnings.iter().all(|it| it.code != consfree_syntax::Code::OtherReading)
        && looks_like_grammar(text)
        && !parse_module(text).1.is_empty()
}

#[test]
fn each_style_is_taken_only_where_the_plainer_ones_are_misread() {
    let text = |name: &str, letter: &str| {
        let bodies = vec![vec![Symbol::Letter(Letter(0)), Symbol::Nonterminal(0)], vec![]];
        write_grammar(&[Definition { name: name.to_owned(), bodies }], &[letter.to_owned()])
            .map_err(str::to_owned)
    };
    assert_eq!(text("s", "(").unwrap(), "s -> ( s | ε\n");
    assert_eq!(text("s", "s").unwrap(), "s -> \"s\" s | ε\n");
    assert_eq!(text("a b", "\"|").unwrap(), "<a b> -> '\"|' <a b> | ε\n");
    assert_eq!(text("s", "a\nb"), Err("a\nb".to_owned()));
}
