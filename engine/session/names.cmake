target_sources(poise_engine PRIVATE
    session/name_terms.cpp
    session/name_words.cpp
    session/roles.cpp
    session/shared_words.cpp
    session/side_names.cpp
    session/track_names.cpp
    session/vocabulary.cpp)
