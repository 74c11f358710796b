//! `-o` never harms what is there.

use crate::assert_transcript;

#[test]
fn a_descriptor_is_written_on() {
    assert_transcript(
        "
$ echo kept > log; polynest x -o /dev/stdout >> log; polynest y -o /dev/fd/3 3>> log; cat log
kept
x
y
",
    );
}

#[test]
fn links_are_followed_and_kept() {
    assert_transcript(
        "
$ mkdir d; ln -s target d/link; polynest x -o d/link; cat d/target; readlink d/link
x
target
$ ln d/target other; polynest '(x + 1)^2' -o other; cat d/target; polynest y -o other; cat d/target
x^2 + 2 x + 1
y
$ ln -s loop loop; polynest x -o loop
error: loop: too many levels of symbolic links
[1]
",
    );
}

#[test]
fn a_read_only_file_is_refused_and_another_keeps_its_owner_and_mode() {
    assert_transcript(
        "
$ echo kept > a; chmod 444 a; polynest x -o a 2>/dev/null || cat a
kept
$ chmod 640 a; chown 1:1 a 2>/dev/null; ls -ln a | cut -d' ' -f1-4 > before; polynest x -o a; ls -ln a | cut -d' ' -f1-4 | cmp - before; cat a
x
",
    );
}

#[test]
fn a_kill_leaves_the_old_file_and_no_other() {
    assert_transcript(
        "
$ mkdir d; echo kept > d/a; mkfifo in; polynest -f in -o d/a & exec 3> in; kill $!; wait; ls -A d; cat d/a
a
kept
",
    );
}
