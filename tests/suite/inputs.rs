//! No input is passed over: it is read, or it is named.

use crate::common::*;
use xmlsyl::{Error, Events, Options, Query};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", "<d name='one'><row id='x' xml:id='x'/></d>");
    sandbox.write("b.xml", format!("<d name='two'>{}<row ref='x'/></d>", "<pad/>".repeat(300)));
    sandbox.write("notes.txt", "no <row/> here");
    sandbox.write("noise.bin", Random(1).bytes(3000));
    sandbox.write("c.lz4", b"\x04\x22\x4D\x18 and so on");
    sandbox
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn documents_are_found_through_any_wrapping() {
    let sandbox = sandbox();
    for script in [
        "gzip -k b.xml; tar -cf - a.xml notes.txt noise.bin b.xml.gz",
        "xmlsyl c b.xml; tar -cf - a.xml b.xml.xsyl | gzip | xmlsyl c -q",
        "tar -cf inner.tar b.xml; tar --format=v7 -cf - a.xml inner.tar",
        "tar -cf - a.xml; tar -cf - b.xml",
        "tar -cf - a.xml | xmlsyl c; gzip <b.xml | xmlsyl c -q",
        "tar -cf - a.xml b.xml >t; head -c 1700 t | xmlsyl c; tail -c +1701 t | xmlsyl c",
        "xmlsyl c <a.xml; xmlsyl c </dev/null; head -c 9 b.xml | xmlsyl c; tail -c +10 b.xml | xmlsyl c",
    ] {
        let run = sandbox.shell(&format!("({script}) | xmlsyl q --text //row/../@name"));
        assert_eq!((run.stderr.clone(), run.text()), (String::new(), "one\ntwo\n".into()), "{script}");
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn what_cannot_be_read_is_named_and_the_rest_is_given() {
    let sandbox = sandbox();
    for (script, cause) in [
        ("tar -cf - a.xml b.xml | head -c 1024", "the tar is cut short"),
        ("tar -cf - a.xml b.xml | head -c 2000", "b.xml: the tar is cut short"),
        ("tar -cf - a.xml b.xml | sed s/b.xml/c.xml/", "a header of the tar is damaged"),
        ("tar -cf - c.lz4 a.xml", "c.lz4: it is lz4 data"),
        ("gzip <b.xml | head -c 40 >b.gz; tar -cf - b.gz a.xml", "b.gz: its gzip data is cut short"),
        (
            "d=$(printf %0150d 0); mkdir $d; cp noise.bin $d/n.xml; tar --format=pax -cf - $d a.xml",
            "000/n.xml: it is not XML",
        ),
        ("xmlsyl c -c a.xml noise.bin", "the frame at block 1: what it holds is not XML"),
    ] {
        let run = sandbox.shell(&format!("({script}) | xmlsyl q --count //row"));
        assert_eq!(run.stdout, b"1\n", "{script}");
        run.fails(1, cause);
    }
    let tar = sandbox.shell("tar -cf - c.lz4 a.xml").ok();
    let found: Vec<_> = Query::parse("//@name").unwrap().text(&tar[..], &Options::new()).collect();
    assert!(matches!(&found[..], [Ok(name), Err(Error::Incomplete { .. })] if name == "one"));
    assert!(matches!(Events::new(&tar[..]).last(), Some(Err(Error::Incomplete { .. }))));
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn what_is_not_xml_has_no_count() {
    let sandbox = sandbox();
    let mut damaged = xmlsyl::compress(&sample("readings.xml")).unwrap();
    for first in [0, b'<', b' ', 0xB4] {
        damaged[0] = first;
        sandbox.pipe("q --count //row", &damaged).fails(1, "its start is damaged");
    }
    for (script, cause) in [
        ("cat c.lz4", "lz4"),
        ("xmlsyl c <c.lz4", "lz4"),
        ("xmlsyl c <noise.bin", "not XML"),
        ("echo '{\"row\": 1}'", "holds no XML"),
        ("xmlsyl c </dev/null", "holds no XML"),
        ("printf '<\\0\\0\\0r\\0\\0\\0'", "UTF-32"),
        ("cp a.xml x; for i in 1 2 3 4 5 6 7 8 9; do gzip <x >y; mv y x; done; cat x", "more than 8 times"),
    ] {
        let run = sandbox.shell(&format!("({script}) | xmlsyl q -q --count //row"));
        assert_eq!(run.stdout, b"", "{script}");
        run.fails(1, cause);
    }
    assert!(sandbox.run("c --unpack c.lz4").stderr.contains("cannot open lz4"));
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn a_search_of_a_folder_names_what_it_cannot_read_and_is_silent_about_the_rest() {
    let run = sandbox()
        .shell("rm doc.xml b.xml; xmlsyl c noise.bin notes.txt; ln -s a.xml link.xml; xmlsyl q -r --count //row .");
    assert_eq!((run.status, &run.stdout[..]), (Some(1), &b"./a.xml:1\n"[..]));
    let lines: Vec<&str> = run.stderr.lines().collect();
    assert!(
        matches!(lines[..], [lz4, link] if lz4.contains("c.lz4: it is lz4") && link.contains("link.xml: is a link")),
        "{lines:?}"
    );
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn each_member_and_each_frame_has_its_own_root_and_ids() {
    let sandbox = sandbox();
    for (xpath, expected) in [
        ("//row[/d/@name = \"two\"]/@ref", "x\n"),
        ("/*[1]/@name", "one\ntwo\n"),
        ("/d[last()]/../d/@name", "one\ntwo\n"),
        ("count(/d/following::* | /d/preceding::* | /d/following-sibling::* | //row[id(@ref)])", "0\n"),
        ("concat(count(/), count(//row), name(id(\"x\")))", "22row\n"),
    ] {
        for joined in ["tar -cf - a.xml b.xml", "xmlsyl c -c a.xml b.xml"] {
            let run = sandbox.shell(&format!("{joined} | xmlsyl q --text '{xpath}'"));
            assert_eq!((run.stderr.clone(), run.text()), (String::new(), expected.into()), "{xpath}");
        }
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn a_warning_gives_the_place_and_a_quotation() {
    let sandbox = sandbox();
    let rows = "<row id='1'>text</row>\n".repeat(1000);
    for (fault, quotation) in [
        ("<row Scale App='2'/>", "line 1002: `<row Scale App='2'/>`"),
        ("<row>fish & chips</row>", "line 1002: `<row>fish & chips</row>`"),
        ("<row id='&#11;'/>", "line 1002: `<row id='&#11;'/>`"),
        ("<row>M&uuml;ller</row>", "line 1002: `<row>M&uuml;ller</row>`"),
        ("</r><r>", "line 1002: `<"),
    ] {
        sandbox.write("bad.xml", format!("<r>\n{rows}{fault}\n{rows}</r>"));
        for (script, name) in
            [("cat bad.xml", ""), ("xmlsyl c -1 <bad.xml", ""), ("tar -cf - a.xml bad.xml", "bad.xml: ")]
        {
            let run = sandbox.shell(&format!("{script} | xmlsyl q //row"));
            assert!(run.stderr.starts_with(&format!("xmlsyl: (stdin): warning: {name}")), "{}", run.stderr);
            run.fails(0, quotation);
        }
    }
    sandbox.write("bad.xml", format!("<r>{rows}<row>&x;</row>{rows}</r>"));
    sandbox.shell("xmlsyl c --mode xmill --block-size 4k <bad.xml | xmlsyl q //row").fails(0, "near byte 23008");
}

#[test]
fn documents_are_read_as_the_specifications_say() {
    let sandbox = sandbox();
    sandbox.write("my.dtd", "<!ENTITY % x 'p CDATA \"1%\"'><!ENTITY % t 'CDATA'><!ATTLIST a %x;q%t;'100%t;'>");
    assert_eq!(sandbox.pipe("q --dtd my.dtd /a", b"<a/>").text(), "<a p=\"1%\" q=\"100%t;\"/>\n");
    assert_eq!(sandbox.pipe("q --text /a", b"<a>&#55357;&#xDE06;</a>").text(), "\u{1F606}\n");
    for (label, expected) in [("ISO-8859-1", "\u{85}\u{F0}"), ("latin5", "\u{85}ğ"), ("windows-1252", "…ð")] {
        let start = format!("<?xml version='1.0' encoding='{label}'?><r>{}<a>", "<b>filler</b>".repeat(2000));
        let plain = [start.as_bytes(), b"\x85\xF0</a></r>"].concat();
        for stored in [Options::new().fast().compress(&plain).unwrap(), plain] {
            let run = sandbox.pipe("q --text //a", &stored);
            assert_eq!(run.stderr.contains("control character"), expected.starts_with('\u{85}'));
            assert_eq!(run.text().trim_end_matches('\n'), expected);
        }
    }
}
