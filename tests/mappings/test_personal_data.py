import pytest

from unioncat.mappings.personal_data import ACCOUNT, ADDRESS, EMAIL, IDENTITY, TELEPHONE, kind_of, name_suggests

PERSONAL = {
    TELEPHONE: """0911-222-333|請洽0911222333林小姐|０９１１－２２２－３３３|(02)2700-1111|049-2311111
        |03-3111-2222|090-1111-2222
        |+886 2 2700 1111|13811112222|0755-81112222|電話：27001111|Tel. 2700 1111|(212) 555-0111|家屬 02-0000-0001""",
    IDENTITY: """B120000003|持有人F220000004同意|110101198001011234|1111 2222 3333|護照號碼：311122233
        |Passport no. X1112223""",
    EMAIL: "lin@example.org|來信ｌｉｎ＠ｅｘａｍｐｌｅ．ｏｒｇ",
    ADDRESS: """臺中市西區民生路二段10巷3號|住中山路100號5樓|北京市東城區某某胡同12号|東京都港区芝1-2-3|芝三丁目4番5号
        |12 Elm Street, Salem, MA 01970|No. 5, Sec. 2, Minsheng Rd.""",
    ACCOUNT: "4111 1111 1111 1111|4111111111111111|郵局帳號：0001234-0567890",
}
HARMLESS = """001-010100-00001-001|1998.021.0003|2004-001-0123|M199800124|中瓷001234N000000000
    |1932-05-01|1895-1945|19320501
    |1932-05-01 10:30:00|ISBN 0912345678|978-957-01-1234-5|https://example.org/0911222333?a@b.org|府文字第0920012345號
    |高12.5 x 寬30.2 公分|25.0330, +121.5654321|電話 1930-1945|1931 1932 1933|臺北市榮町二丁目十五番地|臺灣鐵路12號機車
    |10 Downing Street|scan@2x.png|0911222333.jpg|05-0001-0002|Account 1820-1830|19850001001|第3號"""


@pytest.mark.parametrize("kind", PERSONAL)
def test_personal_data_is_named(kind):
    values = [value.strip() for value in PERSONAL[kind].split("|")]
    assert {value: kind_of(value) for value in values} == dict.fromkeys(values, kind)


def test_catalogue_numbers_dates_and_measurements_raise_no_alarm():
    assert [value for value in HARMLESS.split("|") if kind_of(value.strip())] == []


def test_a_name_suggests_personal_data_in_any_script():
    personal = [
        "捐贈者名稱",
        "捐赠人",
        "寄贈者",
        "联系电话",
        "donorName",
        "E-Mail",
        "身份證字號",
        "生年月日",
        "Home address",
    ]
    assert [name for name in personal if not name_suggests(name)] == []
    assert [
        name for name in ["題名", "Hotel", "Web address", "图片地址", "作者", "Object ID"] if name_suggests(name)
    ] == []
