"""Walnut's commands."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import hofstadter_g, parity

import pellucid
from pellucid import Linear, Machine, Session


def test_a_predicate_takes_the_base_of_what_was_assigned(hofstadter: Machine) -> None:
    session = Session()
    session["G"], session["F"] = hofstadter, pellucid.define("0->01, 1->0")
    assert session.eval("Ax En G(n)=x")
    assert session.eval("En F[n]=@1 & F[n+2]=@1").witness == {"n": 4}
    least = next(n for n in range(99) if hofstadter_g(n + 1) == hofstadter_g(n))
    assert session.eval("An G(n+1)>G(n)").counterexample == {"n": least}
    assert session["G"] is hofstadter


def test_a_name_is_replaced_whatever_it_held(hofstadter: Machine, thue_morse: Machine, stern: Linear) -> None:
    session = Session()
    for machine in hofstadter, thue_morse, stern, hofstadter:
        session["X"] = machine
        assert session["X"] is machine
    assert ("X" in session, "Y" in session) == (True, False)
    assert session.eval("X[4]=3")
    with pytest.raises(KeyError):
        session["Y"]
    with pytest.raises(pellucid.BadInput, match="not a name"):
        session["a b"] = hofstadter


def test_a_relation_is_taken_for_a_function_only_if_it_is_one() -> None:
    session = Session()
    session.run('def half "y=x/2"; def less "x<y"; def trivial "Ax x=x";')
    half = session.get("half", "function")
    assert half is not None
    assert (half(9), session["half"](9, 4), session.get("trivial")) == (4, True, None)
    with pytest.raises(pellucid.BadInput, match="not a function"):
        session.get("less", "function")


def test_only_a_sentence_has_a_truth() -> None:
    answer = Session().eval("x<3")
    assert (answer.truth, answer.finite, answer.tuples) == (None, True, [{"x": 0}, {"x": 1}, {"x": 2}])
    with pytest.raises(pellucid.BadInput, match="free variable"):
        bool(answer)


def test_a_witness_is_a_number_of_any_size_or_else_digits() -> None:
    session = Session()
    assert session.eval(f"Ex x={10**40}+1").witness == {"x": 10**40 + 1}
    with pytest.warns(pellucid.PellucidWarning, match="no base"):
        (bits,) = session.run('reg word {0,1} "011"; test word 1;')[-1].tuples
    assert list(bits.values()) == ["011"]


def test_a_count_agrees_with_brute_force(thue_morse: Machine) -> None:
    session = Session()
    session["T"] = thue_morse
    count = session.count("i<n & T[i]=T[i+1]")
    assert count[:70] == [sum(parity(i) == parity(i + 1) for i in range(n)) for n in range(70)]
    assert session.count("i<n & i<k", by="n,k")(10**20, 7) == 7
    with pytest.raises(pellucid.BadInput, match="infinite"):
        session.count("i>n")


def test_counts_pass_between_scripts_and_python() -> None:
    session = Session(out_dir="out")
    session["squares"] = pellucid.learn_regular([n * n for n in range(200)], base=2)
    assert session.run('def pairs n "i<n & j<n"; equal same pairs squares;')["same"]
    assert session["pairs"](10**10) == 10**20
    assert Path("out/pairs.txt").exists()


def test_what_rests_on_a_guess_is_not_proved(thue_morse: Machine) -> None:
    session = Session()
    session["T"] = thue_morse
    assert session.relation("T[n]=@1").proved
    session["U"] = pellucid.learn_sequence([parity(n) for n in range(99)])
    assert not session.relation("U[n]=@1").proved


def test_a_library_is_read(thue_morse: Machine) -> None:
    thue_morse.save("home/Word Automata Library/T.txt")
    session = Session(library="home")
    assert session.eval("An T[2*n]=T[n]")
    assert (session["T"], session["T"].proved) == (thue_morse, False)
    with pytest.raises(pellucid.BadInput, match="nowhere"):
        Session(library="nowhere")


def test_an_error_keeps_the_earlier_answers_and_definitions() -> None:
    Path("script.txt").write_text('def even "Ek n=2*k";\neval two "$even(2)";\neval bad "$odd(1)";\n')
    session = Session()
    with pytest.raises(pellucid.BadInput, match=r"script\.txt:3:") as caught:
        session.run(Path("script.txt"))
    assert [answer.name for answer in caught.value.partial] == ["even", "two"]
    assert session.eval("$even(4)")


def test_a_warning_points_at_the_users_line() -> None:
    with pytest.warns(pellucid.PellucidWarning) as caught:
        Session().run('def below n "i<n";')
    assert caught[0].filename == __file__


def test_threads_may_share_a_session() -> None:
    session = Session()
    with ThreadPoolExecutor(4) as pool:
        witnesses = pool.map(lambda n: session.eval(f"Ex 3*x={3 * n}").witness, range(40))
    assert list(witnesses) == [{"x": n} for n in range(40)]


def test_a_script_is_written_for_walnut_to_repeat() -> None:
    given = {"F": pellucid.define("0->01, 1->0")}
    assert pellucid.prove('eval apart "An F[n]=@1 => F[n+1]=@0";', given, emit_walnut="home").all_true
    assert 'eval apart "?msd_fib' in Path("home/Command Files/replay.txt").read_text()
