#include "tests/engine/roles/name_checks.h"

namespace poise {
namespace {

TEST(Languages, ReadsGermanFrenchAndSpanish) {
    expectRole("lead_vocal", {"Gesang", "Hauptstimme", "Chant", "Voix lead", "Voz principal"});
    expectRole("backing_vocal", {"Hintergrundgesang", "Segunda voz"});
    expectRole("choir", {"Chor", "Chœurs", "CHŒURS", "Choeurs", "Coros"});
    expectRole("drums", {"Schlagzeug", "Batterie", "Batería"});
    expectRole("kick", {"Große Trommel", "GROSSE TROMMEL", "Grosse caisse", "Bombo"});
    expectRole("snare", {"Caisse claire", "Caja"});
    expectRole("bass", {"Bassgitarre", "Basse", "Bajo"});
    expectRole("guitar", {"Rhythmusgitarre", "Guitare", "Guitarras"});
    expectRole("acoustic_guitar", {"Akustikgitarre", "Guitare acoustique", "Guitarra acústica"});
    expectRole("violin", {"Geigen", "Violon", "Violín"});
}

TEST(Languages, AccentsMayBeComposedDecomposedOrLatin1) {
    expectRole("piano", {"Fl\u00fcgel", "Flu\u0308gel", "FLU\u0308GEL", "Fl\xfcgel", "Flugel"});
    expectRole("kick", {"\xff\xfe Kick \xe2\x82", "\u0308Kick"});
}

TEST(Languages, ReadsPortugueseAndItalian) {
    expectSong({"Bumbo", "Caixa baixo", "Chimbal", "Baixo", "Tom 1", "Surdo", "Sanfona"},
               {"kick", "snare", "hihat", "bass", "tom", "tom", "accordion"});
    expectSong({"Tastiere", "Cori", "Voce", "Chitarra elettrica", "Fiati"},
               {"keys", "backing_vocal", "lead_vocal", "electric_guitar", "brass"});
    expectSong({"Base", "Voce"}, {"backing_track", "lead_vocal"});
    expectRole("hand_drum", {"Surdo"});
}

TEST(Languages, ReadsRussian) {
    expectSong({"Вокал", "Бэк-вокал", "Бочка", "Малый верх", "ХЭТ", "Бас-гитара", "Клавиши", "Клик", "Сергей"},
               {"lead_vocal", "backing_vocal", "kick", "snare", "hihat", "bass", "keys", "click", "other"});
    expectRole("backing_track", {"Минус", "Минус с бэками", "Без барабанов"});
    expectRole("oboe", {"Гобой", "Гобои\u0306"});
    EXPECT_NE(readAlone("Мой").part, readAlone("Мои").part);
}

TEST(Languages, ReadsJapanese) {
    expectSong({"ベース", "ギター", "ボーカル", "クリック"}, {"bass", "guitar", "lead_vocal", "click"});
    expectRole("lead_guitar", {"ソロギター", "Gtソロ"});
    expectRole("backing_vocal", {"コーラス1", "上ハモ"});
    expectRole("guitar", {"田中さんのギター"});
    expectRole("guide", {"仮歌"});
    expectRole("backing_track", {"オケ", "カラオケ", "ボーカルなし", "ドラム抜き"});
    expectSong({"夜の街ボーカル", "夜の街オケ"}, {"lead_vocal", "backing_track"});
}

TEST(Languages, KanaMayBeHalfWidthDecomposedOrHiragana) {
    expectRole("bass", {"ﾍﾞｰｽ", "ヘ\u3099ース", "ヘ゛ース", "べーす"});
    // "Pace", "half" and "custom" are one mark or two letters away from a bass, a harp and a tom.
    expectRole("other", {"ペース", "ハーフ", "カスタム"});
}

TEST(Languages, ReadsSimplifiedAndTraditionalChinese) {
    expectRole("lead_vocal", {"主唱", "人声", "人聲", "人声无混响"});
    expectRole("backing_vocal", {"和声1", "和聲", "背景人声"});
    expectRole("electric_guitar", {"电吉他", "電吉他"});
    expectRole("snare", {"军鼓", "軍鼓"});
    expectRole("backing_track", {"伴奏", "无人声"});
    expectRole("click", {"节拍器"});
    EXPECT_EQ(readAlone("人声混响").source, readAlone("人声").part);
}

TEST(Languages, ReadsKorean) {
    expectSong({"메인보컬", "코러스", "베이스기타", "일렉기타", "통기타", "건반", "가이드보컬", "김철수"},
               {"lead_vocal", "backing_vocal", "bass", "electric_guitar", "acoustic_guitar", "keys", "guide", "other"});
    expectSong({"MR", "보컬"}, {"backing_track", "lead_vocal"});
    expectRole("drums", {"드럼", "\u1103\u1173\u1105\u1165\u11b7"});
}

} // namespace
} // namespace poise
