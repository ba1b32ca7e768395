"""The flows of the page, in Chromium."""

import json

from playwright.sync_api import expect

from tests.support import cli

BENDING = "/#sp63/bending_check"


def verdict_is(page, verdict):
    expect(page.locator("#case[aria-busy=false] #verdict")).to_have_attribute("data-verdict", verdict)


def report(page):
    return page.frame_locator("#report").locator("body")


def field(page, control):
    return page.locator(".field", has=page.locator(f"[id='{control}']"))


def tab(page, name):
    page.get_by_role("tab", name=name).click()


def download(page, ending, folder):
    page.click("#download summary")
    with page.expect_download() as started:
        page.click(f"[data-ending={ending}]")
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_search_open_and_type(page):
    page.goto("/")
    page.fill("#search", "изгибаемого прочность sp63")
    expect(page.locator("a[href='#sp63/bending_design']")).to_have_count(0)
    page.click("a[href='#sp63/bending_check']")
    verdict_is(page, "pass")
    page.fill("#given-M", "900")
    verdict_is(page, "fail")
    expect(report(page)).to_contain_text("900")
    page.fill("#given-M", "10 тс·м")
    page.select_option("#given-concrete", "B30")
    verdict_is(page, "pass")
    expect(field(page, "given-M").locator(".unit")).to_be_hidden()
    expect(page.locator("#given-Rb")).to_have_attribute("placeholder", "17")
    page.wait_for_function("() => document.querySelector('#report').contentDocument.images[0].src.length > 2000")
    page.click("#language")
    expect(report(page)).to_contain_text("Исходные данные")
    expect(page.get_by_label("Расчётный изгибающий момент")).to_have_value("10 тс·м")


def test_no_pass_stays_beside_an_error_or_a_silent_server(page):
    page.goto(BENDING)
    for value, message in (("30 kN", "length"), ("-1", "out of range"), ("", "not given")):
        page.fill("#given-b", "300")
        verdict_is(page, "pass")
        page.fill("#given-b", value)
        verdict_is(page, "error")
        expect(field(page, "given-b")).to_contain_text(message)
        expect(page.locator("#report")).to_be_hidden()
    page.fill("#given-b", "300")
    verdict_is(page, "pass")
    page.route("**/view*", lambda route: route.abort())
    page.fill("#given-M", "9000")
    verdict_is(page, "error")
    expect(page.locator("#problems")).to_contain_text("does not answer")


def test_a_late_answer_fades_the_verdict_and_is_never_shown(page):
    page.goto("/#sp63/bending_design")
    verdict_is(page, "pass")
    held = []
    page.route(
        "**/view*", lambda route: route.continue_() if "pictures" in route.request.post_data else held.append(route)
    )
    page.fill("#given-M", "1")
    page.fill("#given-M", "oops")
    expect(page.locator("#verdict")).to_have_css("opacity", "0.2")
    with page.expect_request(lambda request: "oops" in (request.post_data or "")):
        held[0].continue_()
    expect(page.locator("#verdict")).to_have_css("opacity", "0.2")
    held[1].continue_()
    verdict_is(page, "error")


def test_an_emptied_field_shows_its_default_and_a_reload_keeps_all(page):
    page.goto(BENDING)
    page.fill("#given-M", "")
    page.fill("#about-project", "Склад <b>")
    page.fill("#given-h", "6,5")
    page.fill("#given-h", "65 cm")
    page.reload()
    verdict_is(page, "pass")
    expect(page.locator("#verdict")).to_contain_text("M = 0 kN·m")
    expect(field(page, "given-M")).to_contain_text("the default is used")
    expect(page.locator("#given-h")).to_have_value("65 cm")
    expect(report(page)).to_contain_text("Склад <b>")
    page.on("dialog", lambda dialog: dialog.accept())
    page.click("#revert")
    expect(page.locator("#given-M")).to_have_value("200")
    page.fill("#given-b", "250")
    expect(page.locator("#example")).to_contain_text("example: M, h, a")
    page.click("#clear-example")
    expect(page.locator("#given-h")).to_have_value("")
    expect(field(page, "given-M")).to_contain_text("the default is used")
    expect(page.locator("#given-b")).to_have_value("250")


def test_audit_then_the_case_file_serves_the_command_line_and_the_page(page, tmp_path):
    page.goto(BENDING)
    page.fill("#about-author", "И. Петров")
    tab(page, "Audit")
    page.fill("#claim-x", "wide")
    expect(field(page, "claim-x")).to_have_attribute("data-state", "error")
    claims = {"h0": ("550", "agrees"), "x": ("11.4", "slip"), "xi": ("0.0207", "inherited")}
    for name, (figure, _) in claims.items():
        page.fill(f"#claim-{name}", figure)
    verdict_is(page, "slips")
    case = download(page, "toml", tmp_path)
    audited = json.loads(cli("audit", case, "--format", "json").out)
    page.evaluate("localStorage.clear()")
    page.set_input_files("#open-file", case)
    expect(page.locator("#target")).to_contain_text("bending_check.toml")
    for name, (figure, status) in claims.items():
        expect(field(page, f"claim-{name}")).to_have_attribute("data-state", status)
        expect(page.locator(f"#claim-{name}")).to_have_value(figure)
        assert audited["claims"][name]["status"] == status
    tab(page, "Inputs")
    assert download(page, "txt", tmp_path).read_text(encoding="utf-8") == cli("run", case).out
    expect(page.locator("#about-author")).to_have_value("И. Петров")


def test_writing_a_script(page, tmp_path):
    page.goto("/")
    page.click("#new-script")
    verdict_is(page, "pass")
    script = 'title "<img src=x>"\ngiven spans: [m] "Spans"\ncheck total: sum(spans) <= 10 kN\n'
    page.fill("#source", script)
    verdict_is(page, "error")
    expect(page.locator("#painted .faulty")).to_contain_text("check total")
    expect(page.locator("#painted .statement").first).to_have_text("title")
    page.click("#problems button")
    expect(page.locator("#balloon")).to_contain_text("force")
    page.fill("#source", script.replace("kN", "m"))
    page.get_by_label("Spans").fill("4,5; 600 cm")
    expect(field(page, "given-spans")).to_contain_text("needs a unit")
    page.get_by_label("Spans").fill("4,5; 6")
    verdict_is(page, "fail")
    page.reload()
    expect(page.locator("#verdict .gauge")).to_have_text("1.050")
    expect(report(page).locator("h1")).to_have_text("<img src=x>")
    download(page, "rc", tmp_path)
    case = download(page, "toml", tmp_path)
    assert json.loads(cli("run", case, "--format", "json").out)["values"]["spans"]["value"] == [4.5, 6]
    page.set_input_files("#open-file", case)
    expect(page.locator("#target")).to_contain_text("script.toml")
    verdict_is(page, "fail")


def test_a_case_of_the_folder_is_as_strict_as_on_the_command_line(page, served):
    (served[0] / "own.rc").write_text("given b: mm\ncheck c: b <= 40 mm")
    (served[0] / "балка №1.toml").write_text('script = "own.rc"\n[given]\nb = 30\nbb = "1 mm"')
    page.goto("/")
    page.get_by_role("link", name="балка №1.toml").click()
    expect(field(page, "given-b")).to_contain_text("needs a unit")
    expect(field(page, "given-bb")).to_contain_text("no given")
    field(page, "given-bb").get_by_role("button").click()
    page.fill("#given-b", "35")
    verdict_is(page, "pass")


def test_a_narrow_window_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 380, "height": 700})
    page.goto(BENDING)
    page.click("#language")
    for name in ("run", "audit", "batch", "script"):
        page.click(f"#tabs [data-tab={name}]")
        page.wait_for_selector("#case[aria-busy=false]")
        assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_batch_from_a_dropped_table_to_its_worst_row(page, tmp_path):
    page.goto(BENDING)
    verdict_is(page, "pass")
    table = "Элемент;Тип;My\n1;C;-10,5\n2;C;-30\n2;N;-90\n3;C;12\n"
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'рсу.csv')); return data; }", table
    )
    page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    page.select_option("#add-mapping", "M")
    verdict_is(page, "error")
    page.select_option("#map-M-column", "My")
    expect(page.locator("#problems")).to_contain_text("no unit")
    page.fill("#map-M-unit", "тс*м")
    verdict_is(page, "incomplete")
    page.select_option("#map-M-sign", "magnitude")
    page.select_option("#where-0", "Тип")
    page.fill("#where-0-values", "C")
    page.reload()
    verdict_is(page, "fail")
    expect(page.locator("#verdict")).to_contain_text("pass 2, fail 1")
    expect(report(page)).to_contain_text("Worst rows")
    expect(page.locator("#given-M")).to_be_hidden()
    assert len(download(page, "csv", tmp_path).read_text(encoding="utf-8").splitlines()) == 4
    page.click("#rows summary")
    worst = page.locator("#rows button").first
    utilization = worst.locator("b").inner_text()
    worst.click()
    expect(page.locator("#verdict .gauge")).to_have_text(utilization)
    expect(page.locator("#about-member")).to_have_value("Элемент 2, Тип C, row 3")
