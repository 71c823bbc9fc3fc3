//! Users and items that are not written as one pair in each row.

use advir::data::{self, FileFormat, Options};
use serde_json::json;

use crate::support::*;

#[test]
fn adjacency_lists_are_read_however_they_are_separated() {
    let texts = [
        "1 7 8 9\n2 7\n3\n",
        "1 7 8 9 \n2 7 \n3 \n",
        "1\t7\t8\t9\n2\t7\n",
        "1,7,8,9\n2,7,,\n",
        "1\t7,8,9\n2\t7\n",
        "1\t7 8 9\n2\t7\n",
        "1: 7 8 9\n2: 7\n",
        "user items\n1 7 8 9\n2 7\n",
        "user,items\n1,\"[7, 8, 9]\"\n2,[7]\n",
        "{\"user\": 1, \"items\": [7, 8, 9]}\n{\"user\": 2, \"items\": [7]}\n",
    ];
    for text in texts {
        assert_eq!(positives(&load(text)), ["1>7", "1>8", "1>9", "2>7"], "{text}");
    }
}

#[test]
fn a_test_file_of_short_lists_follows_its_training_file() {
    let lists = vec![
        file("train.txt", "0 1 2 3\n1 2\n"),
        file("test.txt", "0 4 5\n1 3 4\n"),
        file("user_list.txt", "org_id remap_id\n9 0\n"),
    ];
    let dataset = load_all(lists);
    assert_eq!(names(&dataset, &dataset.test), ["0>4", "0>5", "1>3", "1>4"]);
    assert_note(&dataset, "user_list.txt: not read");
}

#[test]
fn lists_of_one_length_are_told_from_ratings_by_their_values() {
    assert_eq!(positives(&load("0 40 51\n1 40 62\n2 33 51\n")).len(), 6);
    assert_eq!(positives(&load("0 40 5\n1 40 2\n2 33 4\n")), ["0>40", "2>33"]);
}

#[test]
fn a_list_may_be_longer_than_a_table_may_be_wide() {
    let items: String = (0..12_000).map(|item| format!(" {item}")).collect();
    assert_eq!(load(format!("1{items}\n2 5\n")).collection.documents(), 12_000);
}

#[test]
fn a_table_with_one_bad_row_is_not_taken_for_lists() {
    let rows: String = (1..9).map(|user| format!("{user} 10 5 3\n")).collect();
    assert_error(format!("{rows}9 10\n"), Kind::Malformed).at(9);
}

#[test]
fn lists_of_names_need_their_format_to_be_chosen() {
    let text = "ann,Big Night,Up,Heat\nbo,Up\ncy,Up\n";
    assert_error(text, Kind::Malformed).asks(Control::Format(FileFormat::Adjacency));
    let dataset = load_all(vec![file("a", text).format(FileFormat::Adjacency)]);
    assert_eq!(positives(&dataset), ["ann>Big Night", "ann>Heat", "ann>Up", "bo>Up", "cy>Up"]);
}

#[test]
fn citeulike_counts_the_items_and_numbers_the_users() {
    assert_eq!(positives(&load("2 7 8\n0\n3 7 8 9\n")), ["0>7", "0>8", "2>7", "2>8", "2>9"]);
    let wrong = file("a", "2 7 8\n3 7\n").format(FileFormat::Citeulike);
    assert_refused(vec![wrong], &Options::default(), Kind::Malformed).at(2);
}

#[test]
fn a_survey_has_a_column_for_each_film() {
    let texts = [
        "Name,Alien,Heat,Up\nann,5,,2\nbo,1,4,5\ncy,,3,\n",
        ",Alien,Heat,Up\nann,5.0,NaN,2.0\nbo,1.0,4.0,5.0\ncy,0,3,0\n",
        "Wer;Alien;Heat;Up\nann;4,5;-;2\nbo;1;4;5\ncy;;3;\n",
        "Timestamp,Name,Age,Rate [Alien],Rate [Heat],Rate [Up],Comments\n2024/01/31 10:00:00,ann,21,5 - loved it,Not seen,2,\n\
         2024/01/31 10:01:00,bo,9,1,4,5,fun\n2024/01/31 10:02:00,cy,22,,3,,\n",
        "user,Alien,Heat,Up,Total\nann,5,,2,7\nbo,1,4,5,10\ncy,,3,,3\nAverage,3,3.5,3.5,\n",
        "movie,ann,bo,cy\nAlien,5,1,\nHeat,,4,3\nUp,2,5,\n",
        "title,Alien,Heat,Up\nuser,,,\nann,5,,2\nbo,1,4,5\ncy,,3,\n",
        "Timestamp,Name,Alien,Heat,Up\n45322.4,ann,5,,2\n45322.5,bo,1,4,5\nTotal,,6,4,7\n",
        "name,Alien,Heat,Up\nann,x,,\nbo,,x,x\ncy,,,\n",
        "name,Alien,Heat,Up\nann,5,99,2\nbo,1,4,5\ncy,99,3,99\n",
    ];
    for text in texts {
        let dataset = load(text);
        assert_eq!(positives(&dataset), ["ann>Alien", "bo>Heat", "bo>Up"], "{text}");
        assert_note(&dataset, "read as a matrix");
    }
}

#[test]
fn a_matrix_may_have_numbers_for_headings_or_none() {
    assert_eq!(positives(&load("userId,1,2,3\n1,5,,2\n2,1,4,5\n")), ["1>1", "2>2", "2>3"]);
    assert_eq!(positives(&load(",0,1,2\n0,5,1,2\n1,1,4,5\n2,3,3,3\n")), ["0>0", "1>1", "1>2"]);
    let coat = load("0 5 0 0 2 0\n4 0 0 0 0 0\n0 0 0 5 1 0\n");
    assert_eq!((positives(&coat), coat.collection.documents()), (["1>2", "2>1", "3>4"].map(String::from).to_vec(), 6));
    let jester = load("2,8.5,99,-3.25,99,99\n3,99,9.1,1.3,2.2,99\n1,99,99,99,99,8.2\n");
    assert_eq!(positives(&jester), ["1>1", "2>2", "3>5"]);
    let points = load_with("who,Alien,Heat,Up\nann,90,35,\nbo,20,85,70\n", &options(json!({"threshold": 80})));
    assert_eq!(positives(&points), ["ann>Alien", "bo>Heat"]);
    let narrow = file("a", "5,1\n2,4\n").format(FileFormat::Matrix);
    assert_eq!(positives(&load_all(vec![narrow])), ["1>1", "2>2"]);
}

#[test]
fn tables_with_small_ids_and_more_columns_are_not_matrices() {
    let texts = [
        "user,item,rating,mood,company,place\n1,1,5,2,1,3\n2,2,4,1,0,2\n3,1,1,1,1,1\n",
        "kunde,ware,note\n1,1,5\n2,2,4\n3,1,1\n",
        ",kunde,ware,note\n0,1,1,5\n1,2,2,4\n2,3,1,1\n",
        "1,1,5,964982703\n2,2,4,964982704\n3,1,1,964982705\n",
        "1,1,5,964982703,30,71\n2,2,4,964982704,31,295\n3,1,2,964982705,32,84\n",
        "kunde,ware,note,k1,k2,k3,k4\n1,1,5,sun,1,red,2\n2,2,4,rain,0,red,2\n3,1,1,sun,1,blue,3\n",
        "1,1,5\n2,2,4\n3,1,1\n",
    ];
    for text in texts {
        assert_eq!(positives(&load(text)), ["1>1", "2>2"], "{text}");
    }
    let overruled = file("a", "who,a,b,c\nann,1,5,2\nbo,2,4,1\n").format(FileFormat::Table);
    assert_eq!(positives(&load_all(vec![overruled])), ["ann>1", "bo>2"]);
}

#[test]
fn a_matrix_keeps_the_limit_on_columns() {
    assert_error(format!("{}1\n", "0 ".repeat(10_001)).repeat(3), Kind::Limit).at(1);
}

#[test]
fn amazon_has_the_item_first_only_in_some_years() {
    for row in ["0439886341,A2EFCYXHNK06IS,5.0,1400000000", "A2EFCYXHNK06IS,0439886341,5.0,1400000000"] {
        assert_eq!(positives(&load(row)), ["A2EFCYXHNK06IS>0439886341"]);
    }
    assert_eq!(positives(&load_all(vec![file("a", "7,ann,5\n").format(FileFormat::Amazon)])), ["ann>7"]);
}

#[test]
fn titles_with_any_heading_are_known_by_their_ids() {
    let tables = [
        "nr;Titel;Jahr\n1;Alien;1979\n2;Up;2009\n",
        "1\tAlien\n2\tUp\n",
        "Name,Game_ID\nAlien,1\nUp,2\n",
        "1.0,Alien\n2.0,Up\n",
    ];
    for titles in tables {
        for order in [[0, 1], [1, 0]] {
            let files = order.map(|index| file(["a", "b"][index], ["user,item\nu,1\nv,2\n", titles][index]));
            assert_eq!(positives(&load_all(files.into())), ["u>Alien", "v>Up"], "{titles}");
        }
    }
    for heading in ["", "kunde,ware\n"] {
        let new_users =
            vec![file("a", format!("{heading}ann,1\nann,2\n")), file("b", format!("{heading}bo,1\ncy,2\n"))];
        assert_eq!(positives(&load_all(new_users)), ["ann>1", "ann>2", "bo>1", "cy>2"]);
    }
    let more_pairs = vec![file("a", "1,Alien\n2,Up\n"), file("b", "1,Up\n3,Heat\n")];
    assert_eq!(positives(&load_all(more_pairs)), ["1>Alien", "1>Up", "2>Up", "3>Heat"]);
}

#[test]
fn the_negatives_of_ncf_name_the_test_items_whatever_their_rating() {
    let files = || {
        let train = file("x.train.rating", "0\t1\t2\t978300001\n0\t2\t4\t978300002\n1\t2\t5\t978300003\n");
        vec![train, file("x.test.negative", "(0,3)\t4\t5\n(1,4)\t1\t5\n")]
    };
    let with_ratings = files().into_iter().chain([file("more", "0\t3\t1\t978300009\n1\t4\t4\t978300009\n")]).collect();
    for dataset in [load_all(files()), load_all(with_ratings)] {
        assert_eq!(names(&dataset, &dataset.train), ["0>1", "0>2", "1>2"]);
        assert_eq!(names(&dataset, &dataset.test), ["0>3", "1>4"]);
    }
    let one_user = data::load(files(), &options(json!({"subset": {"queries": 1}}))).unwrap();
    assert_eq!(positives(&one_user), ["0>1", "0>2", "0>3"]);
    assert_error("(0,3)\t4\t5\n", Kind::MissingFile);
}

#[test]
fn a_survey_may_hold_likes_or_stars() {
    let film_named_like_a_rating = "Name,Up,Click,Alien\nann,5,1,2\nbo,2,4,1\n";
    assert_eq!(positives(&load(film_named_like_a_rating)), ["ann>Up", "bo>Click"]);
    for (good, bad) in [("Like", "Dislike"), ("★★★★★", "★★")] {
        let text = format!("Name,Up,Heat,Alien\nann,{good},{bad},\nbo,,{good},{good}\ncy,{bad},{good},{bad}\n");
        assert_eq!(positives(&load(&text)), ["ann>Up", "bo>Alien", "bo>Heat", "cy>Heat"], "{text}");
    }
}

#[test]
fn a_row_may_list_its_users_choices() {
    let wanted = ["ann>Alien", "ann>Heat", "ann>Up", "bo>Heat", "cy>Alien", "cy>Up"];
    for text in [
        "Name,Films\nann,Up;Heat;Alien\nbo,Heat\ncy,Alien;Up\ndi,\n",
        "Timestamp,Your name,Which films do you like?\n2024/01/31 10:00,ann,\"Up, Heat, Alien\"\n\
         2024/01/31 10:01,bo,Heat\n2024/01/31 10:02,cy,\"Alien, Up\"\n",
        "user\titems\nann\tUp|Heat|Alien\nbo\tHeat\ncy\tAlien|Up\n",
        "user,films\nann,\"['Up', 'Heat', 'Alien']\"\nbo,['Heat']\ncy,\"['Alien', 'Up']\"\n",
        "Student,Age,Favourite 1,Favourite 2,Favourite 3\nann,21,Up,Heat,Alien\nbo,22,Heat,,\ncy,21,Alien,Up,\n",
    ] {
        let dataset = load(text);
        assert_eq!(positives(&dataset), wanted, "{text}");
        assert_note(&dataset, "each row is a user");
    }
    let anonymous = "Timestamp,Films\n2024/01/31 10:00,Up;Heat\n2024/01/31 10:01,Heat;Up\n";
    assert_eq!(positives(&load(anonymous)), ["1>Heat", "1>Up", "2>Heat", "2>Up"]);
    assert_eq!(positives(&load("7\t30:5,31:2,32:4\t\n8\t31:5,30:1\t\n")), ["7>30", "7>32", "8>31"]);
}

#[test]
fn a_log_of_news_gives_what_was_read_and_clicked() {
    let log = "1\tU7\t11/11/2019 9:05:58 AM\tN1 N2\tN3-1 N4-0\n2\tU8\t11/12/2019 6:11:30 PM\t\tN4-0 N1-1\n";
    assert_eq!(positives(&load(log)), ["U7>N1", "U7>N2", "U7>N3", "U8>N1"]);
    let news = "N1\tsports\tgolf\tA hole in one\nN2\tnews\tweather\tRain stops play\nN3\tsports\tsoccer\tA new coach\n";
    let with_titles = load_all(vec![file("news.tsv", news), file("behaviors.tsv", log)]);
    assert_eq!(
        positives(&with_titles),
        ["U7>A hole in one", "U7>A new coach", "U7>Rain stops play", "U8>A hole in one"]
    );
}

#[test]
fn no_row_of_news_is_taken_for_headings() {
    let log = "1\tU7\t11/11/2019 9:05:58 AM\tN1 N2\tN3-1 N4-0\n";
    let news = "N1\tsports\tgolf\t\"Fore\" and after\t\"Never, he said\t[]\n\
        N2\tvideo\tnews\tRain stops play\t\t[{\"Label\": \"Leeds\", \"Type\": \"G\"}]\n\
        N3\tsports\tsoccer\tA new coach\tShe starts in May.\t[]\n";
    let data = load_all(vec![file("behaviors.tsv", log), file("news.tsv", news)]);
    assert_eq!(positives(&data), ["U7>\"Fore\" and after", "U7>A new coach", "U7>Rain stops play"]);
}

#[test]
fn one_of_several_lists_must_be_chosen() {
    let text = "Name,Loved,Hated\nann,Up;Heat,Alien;Jaws\nbo,Heat;Up,Jaws;Alien\n";
    assert_error(text, Kind::Ambiguous).asks(Control::DocumentColumn);
    let chosen = load_with(text, &options(serde_json::json!({"columns": {"document": "Loved"}})));
    assert_eq!(positives(&chosen), ["ann>Heat", "ann>Up", "bo>Heat", "bo>Up"]);
}

#[test]
fn a_name_with_a_comma_or_a_column_of_tags_is_no_list_of_items() {
    let titles = "user,title\nann,\"Matrix, The\"\nbo,\"Matrix, The\"\ncy,\"Piano, The\"\n";
    assert_eq!(positives(&load(titles)), ["ann>Matrix, The", "bo>Matrix, The", "cy>Piano, The"]);
    for heading in ["item", "show"] {
        let tagged = format!("user,{heading},tags\nann,Up,fun|old\nbo,Heat,old|fun\ncy,Up,old\n");
        assert_eq!(positives(&load(tagged)), ["ann>Up", "bo>Heat", "cy>Up"]);
    }
    assert_eq!(positives(&load("user,item\nann,s1|7\nbo,s1|8\n")), ["ann>s1|7", "bo>s1|8"]);
}

#[test]
fn sparse_matrices_and_blocks_of_films_are_ratings() {
    let market = "%%MatrixMarket matrix coordinate real general\n% about\n2 3 3\n1 1 5.0e0\n1 2 2\n2 3 4\n";
    for text in [
        market,
        "% bip weighted\n% 3 2 3\n1 1 5 978300760\n1 2 2 978300761\n2 3 4 978300762\n",
        "% bip unweighted\n1 1 \n2 3 \n",
        "1:\n1,5,2005-09-06\n2:\n1,2,2005-05-13\n3:\n2,4,2004-01-02\n",
    ] {
        assert_eq!(positives(&load(text)), ["1>1", "2>3"], "{text}");
    }
    assert_error(market.replace("2 3 4\n", ""), Kind::Damaged);
    assert_error(market.replace("general", "symmetric"), Kind::Unsupported).at(1);
    assert_error(market.replace("1 2 2", "1 2"), Kind::Malformed).at(5);
    assert_error("1:\n1,5,2005-09-06\n7\n", Kind::Malformed).at(3);
}

#[test]
fn lists_that_start_with_an_empty_user_are_no_blocks_of_films() {
    assert_eq!(positives(&load("0:\n1: 3,4,5\n2: 3\n")), ["1>3", "1>4", "1>5", "2>3"]);
}

#[test]
fn a_chosen_format_overrules_a_signature() {
    let as_lists = |text| positives(&load_all(vec![file("a", text).format(FileFormat::Adjacency)]));
    let blocks = "9:\n1,5,20050906\n2,5,20050907\n";
    assert_eq!(positives(&load(blocks)), ["1>9", "2>9"]);
    assert_eq!(as_lists(blocks), ["1>20050906", "1>5", "2>20050907", "2>5"]);
    let entries = "% bip\n1 7 5\n2 7 5\n";
    assert_eq!(positives(&load(entries)), ["1>7", "2>7"]);
    assert_eq!(as_lists(entries), ["%>bip", "1>5", "1>7", "2>5", "2>7"]);
}

#[test]
fn the_titles_of_blocks_of_films_may_hold_commas() {
    let blocks = "1:\n7,5,2005-09-06\n2:\n7,5,2005-05-13\n3:\n8,4,2004-01-02\n";
    let wanted = ["7>Stop, Look, Listen (1994)", "7>Up (2003)", "8>Heat"];
    for titles in [
        "1,2003,Up\n2,1994,Stop, Look, Listen\n3,NULL,Heat\n",
        "1,2003,Up,,\n2,1994,Stop, Look, Listen\n3,,Heat,,\n",
        "1,2003,Up\n2,1994,\"Stop, Look, Listen\"\n3,NULL,Heat\n",
    ] {
        let files = vec![file("movie_titles.csv", titles), file("combined_data_1.txt", blocks)];
        assert_eq!(positives(&load_all(files)), wanted, "{titles}");
    }
}

#[test]
fn titles_with_two_ids_take_the_one_that_the_ratings_use() {
    let books = "id,book_id,title\n1,2767052,Dune\n2,3,Emma\n3,41865,Ulysses\n";
    for (ratings, wanted) in [
        ("1,7\n2,7\n3,8\n", ["7>Dune", "7>Emma", "8>Ulysses"]),
        ("3,7\n41865,7\n2767052,8\n", ["7>Emma", "7>Ulysses", "8>Dune"]),
    ] {
        let files = vec![file("books.csv", books), file("ratings.csv", format!("book_id,user_id\n{ratings}"))];
        assert_eq!(positives(&load_all(files)), wanted);
    }
}
