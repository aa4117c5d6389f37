//! `man`: one page, with a section for each subcommand and then the flags that they share.

use clap::{Arg, Command};
use roff::{Inline, Roff, bold, italic, roman};

use super::help::{EXAMPLES, EXIT_STATUS, Example, Topic};

const DESCRIPTION: [&str; 3] = [
    "xmlsyl compresses XML, and answers XPath queries or makes tables from the result without unpacking it. It gives back \
     exactly the bytes that went in, whatever they are. It sees through the deflate of zip and gzip files, such as office \
     documents, and rebuilds them bit for bit.",
    "With no FILE, or with -, it reads standard input and writes standard output. The source stays unless --rm is given, and \
     an output gets its name only once it is complete. With no subcommand it takes the flags of gzip, so tar -I xmlsyl works.",
    "A SIZE is in bytes, with k, M or G for powers of 1024.",
];

fn value(flag: &Arg) -> String {
    let names = flag.get_value_names().into_iter().flatten().map(ToString::to_string);
    names.collect::<Vec<_>>().join(" ")
}

fn write_flag(page: &mut Roff, flag: &Arg, remark: &str) {
    let spellings =
        [flag.get_short().map(|short| format!("-{short}")), flag.get_long().map(|long| format!("--{long}"))];
    let mut name = vec![bold(spellings.into_iter().flatten().collect::<Vec<_>>().join(", "))];
    let mut text = format!("{}.", flag.get_help().map(ToString::to_string).unwrap_or_default());
    if flag.get_action().takes_values() {
        name.extend([roman(if flag.is_positional() { "" } else { " " }), italic(value(flag))]);
        let choices = Vec::from_iter(flag.get_possible_values().iter().map(|choice| choice.get_name().to_owned()));
        if !choices.is_empty() {
            text += &format!(" One of: {}.", choices.join(", "));
        }
        text.extend(flag.get_default_values().iter().map(|default| format!(" The default is {}.", default.display())));
    }
    page.control("TP", []).text(name).text([roman(text + remark)]);
}

fn write_examples(page: &mut Roff, examples: &[Example]) {
    for (line, meaning) in examples {
        page.control("TP", []).text([bold(format!("$ {line}"))]).text([roman(*meaning)]);
    }
}

fn synopsis(subcommand: &Command) -> Vec<Inline> {
    let mut line = vec![bold(format!("xmlsyl {}", subcommand.get_name_and_visible_aliases().join("|")))];
    if subcommand.get_arguments().any(|flag| !flag.is_positional() && applies(subcommand, flag)) {
        line.extend([roman(" ["), italic("OPTION"), roman("]...")]);
    }
    for operand in subcommand.get_positionals() {
        let (open, close) = if operand.is_required_set() { (" ", "") } else { (" [", "]...") };
        line.extend([roman(open), italic(value(operand)), roman(close)]);
    }
    line
}

fn applies(subcommand: &Command, flag: &Arg) -> bool {
    match flag.is_global_set() {
        true => Topic::of(subcommand).is_some_and(|topic| topic.takes(flag)),
        false => !flag.is_hide_set() && flag.get_id() != "help",
    }
}

pub fn render(command: Command) -> String {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let about = |command: &Command| command.get_about().map(ToString::to_string).unwrap_or_default();
    let mut page = Roff::new();
    let source = format!("xmlsyl {}", command.get_version().unwrap_or_default());
    page.control("TH", ["xmlsyl", "1", "\"\"", &source]).control("nh", []).control("ad", ["l"]);
    page.control("SH", ["NAME"]).text([roman("xmlsyl - an exact XML compressor that you can query in place")]);

    page.control("SH", ["SYNOPSIS"]);
    for subcommand in command.get_subcommands() {
        page.text(synopsis(subcommand)).control("br", []);
    }
    page.text([
        bold("xmlsyl"),
        roman(" [-z|-d|-t|-l] ["),
        italic("OPTION"),
        roman("]... ["),
        italic("FILE"),
        roman("]..."),
    ]);
    page.control("SH", ["DESCRIPTION"]);
    DESCRIPTION.into_iter().for_each(|paragraph| _ = page.control("PP", []).text([roman(paragraph)]));
    write_examples(page.control("SH", ["EXAMPLES"]), EXAMPLES);

    page.control("SH", ["SUBCOMMANDS"]);
    for subcommand in command.get_subcommands() {
        page.control("SS", [subcommand.get_name()]).text([roman(about(subcommand) + ".")]);
        write_examples(&mut page, Topic::of(subcommand).map_or(&[], |topic| topic.examples));
        let own = subcommand.get_arguments().filter(|flag| !flag.is_global_set() && applies(subcommand, flag));
        own.filter(|flag| flag.get_id() != "files").for_each(|flag| write_flag(&mut page, flag, ""));
    }

    page.control("SH", ["SHARED OPTIONS"]);
    let mut heading = None;
    for flag in command.get_arguments().filter(|flag| flag.is_global_set()) {
        if let Some(new) = flag.get_help_heading().filter(|&new| heading.replace(new) != Some(new)) {
            page.control("SS", [new]);
        }
        let users = command.get_subcommands().filter(|subcommand| applies(subcommand, flag)).map(Command::get_name);
        write_flag(&mut page, flag, &format!(" For {}.", users.collect::<Vec<_>>().join(", ")));
    }
    page.control("SH", ["OTHER OPTIONS"]);
    let others = command.get_arguments().filter(|flag| !flag.is_global_set() && !flag.is_positional());
    others.for_each(|flag| write_flag(&mut page, flag, ""));
    page.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
    page.control("SH", ["SEE ALSO"])
        .text([roman("gzip(1), xz(1), zstd(1), xmllint(1), and the folder docs of the source.")]);
    page.render()
}
