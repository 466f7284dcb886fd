# The mixing core: from audio files or a device to a mix. It needs no HTTP, TLS, statistics or ZIP library.
add_library(poise_core STATIC
    analysis/activity.cpp
    analysis/alignment.cpp
    analysis/analyse.cpp
    analysis/character.cpp
    analysis/correlation.cpp
    analysis/drum_bleed.cpp
    analysis/evenness.cpp
    analysis/excerpt.cpp
    analysis/high_pass_choice.cpp
    analysis/inspection.cpp
    analysis/loudness_series.cpp
    analysis/low_end.cpp
    analysis/low_end_meter.cpp
    analysis/own_range.cpp
    analysis/partials.cpp
    analysis/processed_song.cpp
    analysis/returns.cpp
    analysis/role_check.cpp
    analysis/source.cpp
    analysis/spectra.cpp
    analysis/speech_bleed.cpp
    analysis/sums.cpp
    automation/band_ride.cpp
    automation/blast_guard.cpp
    automation/ducking.cpp
    automation/fader_curve.cpp
    automation/fader_plan.cpp
    automation/hop_series.cpp
    automation/instruments.cpp
    automation/microphone_shares.cpp
    automation/playing.cpp
    automation/segmentation.cpp
    automation/talk.cpp
    automation/vocal_ride.cpp
    balance/blend.cpp
    balance/describe.cpp
    balance/fader_search.cpp
    balance/focus.cpp
    balance/gains.cpp
    balance/loudness_predictor.cpp
    balance/masking.cpp
    balance/masking_sample.cpp
    balance/own_targets.cpp
    balance/parts.cpp
    balance/replay.cpp
    balance/sections.cpp
    balance/solve.cpp
    balance/sound_offsets.cpp
    balance/target_draft.cpp
    balance/targets.cpp
    balance/usual_range.cpp
    demo/demo_song.cpp
    demo/instruments.cpp
    guess/cues.cpp
    guess/frames.cpp
    guess/music_cues.cpp
    guess/network.cpp
    guess/passages.cpp
    guess/sound_role.cpp
    guess/speech_or_music.cpp
    import/candidate.cpp
    import/continuity.cpp
    import/file_tracks.cpp
    import/import.cpp
    import/numbered_files.cpp
    import/pairs.cpp
    import/recording_parts.cpp
    import/relink_folder.cpp
    import/song_list.cpp
    import/surround_sets.cpp
    import/talker_sides.cpp
    io/archive.cpp
    io/audio_reader.cpp
    io/audio_shelf.cpp
    io/audio_writer.cpp
    io/caches.cpp
    io/commit.cpp
    io/container.cpp
    io/decode_once.cpp
    io/file.cpp
    io/file_kinds.cpp
    io/file_reader.cpp
    io/find_audio.cpp
    io/find_sounds.cpp
    io/formats/chunks.cpp
    io/formats/core_audio_layout.cpp
    io/formats/decoder.cpp
    io/formats/ffmpeg_decoder.cpp
    io/formats/ffmpeg_frames.cpp
    io/formats/ffmpeg_input.cpp
    io/formats/file_section.cpp
    io/formats/gap_finder.cpp
    io/formats/matroska.cpp
    io/formats/mp3_decoder.cpp
    io/formats/mp4_boxes.cpp
    io/formats/ogg_codecs.cpp
    io/formats/ogg_decoder.cpp
    io/formats/ogg_links.cpp
    io/formats/recorder_notes.cpp
    io/formats/sndfile_decoder.cpp
    io/formats/stem_file.cpp
    io/formats/tags.cpp
    io/formats/wav_decoder.cpp
    io/id3_tag.cpp
    io/lossy_writer.cpp
    io/name_lock.cpp
    io/open_files.cpp
    io/output_guard.cpp
    io/pcm.cpp
    io/project_stamp.cpp
    io/reader_adapters.cpp
    io/speaker_names.cpp
    io/spikes.cpp
    io/text/csv_file.cpp
    io/text/csv_table.cpp
    io/text/json_advice.cpp
    io/text/json_document.cpp
    io/text/spectrum_file.cpp
    io/text/table_cells.cpp
    io/text/text_file.cpp
    io/timeline.cpp
    job/arrangement.cpp
    job/delimit.cpp
    job/mastering.cpp
    job/mix.cpp
    job/mix_files.cpp
    job/mix_options.cpp
    job/model_options.cpp
    job/rehearsal.cpp
    job/song_analysis.cpp
    live/band_level.cpp
    live/bleed_detector.cpp
    live/channel_rider.cpp
    live/channel_spectra.cpp
    live/core.cpp
    live/correction.cpp
    live/feedback_guard.cpp
    live/gain_sharing.cpp
    live/howl_detector.cpp
    live/input_stage.cpp
    live/level_learner.cpp
    live/level_tracker.cpp
    live/limiter.cpp
    live/master.cpp
    live/model_meter.cpp
    live/model_trim.cpp
    live/output_bus.cpp
    live/recorder.cpp
    live/rider.cpp
    live/session_core.cpp
    live/show.cpp
    live/show_check.cpp
    live/show_faders.cpp
    live/thesis_law.cpp
    measure/dynamics.cpp
    measure/measure.cpp
    measure/model_tally.cpp
    measure/series_files.cpp
    playback/player.cpp
    playback/track_stream.cpp
    render/fader_moves.cpp
    render/finish_text.cpp
    render/master.cpp
    render/mix_limiter.cpp
    render/render.cpp
    render/ride_log.cpp
    render/ride_stems.cpp
    render/spool.cpp
    render/stems.cpp
    render/thesis_ride.cpp
    restore/delimiter_gain.cpp
    restore/framers.cpp
    restore/inference.cpp
    restore/kernels.cpp
    restore/network.cpp
    restore/safetensors.cpp
    roles/denials.cpp
    roles/line_up.cpp
    roles/name_terms.cpp
    roles/name_words.cpp
    roles/parsed_names.cpp
    roles/part_names.cpp
    roles/return_names.cpp
    roles/roles.cpp
    roles/shared_letters.cpp
    roles/shared_words.cpp
    roles/side_names.cpp
    roles/speech_names.cpp
    roles/suggestions.cpp
    roles/track_names.cpp
    roles/vocabulary.cpp
    session/finish_fields.cpp
    session/folder_roles.cpp
    session/live_fields.cpp
    session/mix_mode.cpp
    session/mix_template.cpp
    session/mixer_state.cpp
    session/model_choice.cpp
    session/model_fields.cpp
    session/nudge.cpp
    session/panning.cpp
    session/relink.cpp
    session/selection.cpp
    session/session.cpp
    session/session_file.cpp
    session/socket_list.cpp
    session/track_audio.cpp
    support/errors.cpp
    support/held_signals.cpp
    support/limits.cpp
    support/quantity.cpp
    support/statistics.cpp
    support/system.cpp
    support/text.cpp
    support/workers.cpp
    tracks/alignment_reader.cpp
    tracks/fader.cpp
    tracks/gain_curve.cpp
    tracks/high_pass_reader.cpp
    tracks/multitrack_reader.cpp
    tracks/open_tracks.cpp
    tracks/recording.cpp
    tracks/track_reader.cpp)
poise_unify(poise_core)
target_include_directories(poise_core SYSTEM PRIVATE ${AVFORMAT_INCLUDE_DIRS} ${AVCODEC_INCLUDE_DIRS})
target_link_libraries(poise_core
    PUBLIC poise_models Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json Threads::Threads PkgConfig::SNDFILE
        PkgConfig::UTF8PROC
    PRIVATE poise_assets PkgConfig::MPG123 PkgConfig::NLOPT PkgConfig::OGG PkgConfig::OPUS PkgConfig::PUGIXML PkgConfig::SOXR
        PkgConfig::VORBIS ${CMAKE_DL_LIBS})

# The de-limiter's kernels again, for each wider instruction set. restore/inference.cpp chooses among them as it runs.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    foreach(set avx2 avx512)
        add_library(poise_${set} OBJECT restore/kernels.cpp)
        target_include_directories(poise_${set} PRIVATE "${PROJECT_SOURCE_DIR}")
        target_compile_definitions(poise_${set} PRIVATE POISE_KERNELS=${set}Kernels Eigen=Eigen_${set})
        # GCC 12 warns of its own intrinsics' undefined vectors.
        target_compile_options(poise_${set} PRIVATE -mavx2 -mfma $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
        target_link_libraries(poise_${set} PRIVATE Eigen3::Eigen)
        target_sources(poise_core PRIVATE $<TARGET_OBJECTS:poise_${set}>)
    endforeach()
    target_compile_options(poise_avx512 PRIVATE -mavx512f -mavx512dq -mavx512vl -mavx512bw)
endif()

# The whole offline job: the core, with ZIP files, DAW projects and the report.
add_library(poise_engine STATIC
    export/daw_media.cpp
    export/daw_mixer.cpp
    export/dawproject.cpp
    export/lists.cpp
    export/reaper.cpp
    export/report/balance_sections.cpp
    export/report/chart.cpp
    export/report/html.cpp
    export/report/masking_section.cpp
    export/report/player_section.cpp
    export/report/report.cpp
    export/report/rows.cpp
    export/report/timeline_section.cpp
    io/zip/code_pages.cpp
    io/zip/deflate64.cpp
    io/zip/member_names.cpp
    io/zip/zip_archive.cpp
    io/zip/zip_writer.cpp
    job/delivery.cpp
    job/job.cpp
    job/mix_job.cpp)
poise_unify(poise_engine)
target_compile_definitions(poise_engine PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(poise_engine PUBLIC poise_core PRIVATE PkgConfig::LIBZIP PkgConfig::PUGIXML PkgConfig::ZLIB)
poise_publish(engine mix)

if(NOT POISE_BUILD_PROGRAMS)
    return()
endif()

# Listening tests, with their checksums and statistics.
add_library(poise_listening STATIC
    io/sha256.cpp
    listening/analysis/analysis_page.cpp
    listening/analysis/answer_limits.cpp
    listening/analysis/findings.cpp
    listening/analysis/folder_answers.cpp
    listening/analysis/matching_analysis.cpp
    listening/analysis/rating_analysis.cpp
    listening/analysis/score_sheet.cpp
    listening/analysis/screening.cpp
    listening/analysis/table_answers.cpp
    listening/analysis/tables.cpp
    listening/clip.cpp
    listening/distributions.cpp
    listening/evaluation/level_data.cpp
    listening/evaluation/prediction.cpp
    listening/evaluation/ranking.cpp
    listening/evaluation/ranking_files.cpp
    listening/journal.cpp
    listening/listener_progress.cpp
    listening/make.cpp
    listening/manifest.cpp
    listening/match_files.cpp
    listening/matching_gains.cpp
    listening/matching_procedures.cpp
    listening/pairs.cpp
    listening/plan.cpp
    listening/plan_conditions.cpp
    listening/rating_procedure.cpp
    listening/running_test.cpp
    listening/song_excerpt.cpp
    listening/standard_plan.cpp
    listening/stimuli.cpp
    listening/webmushra.cpp)
poise_unify(poise_listening)
target_compile_definitions(poise_listening PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(poise_listening PUBLIC poise_engine PRIVATE Boost::headers PkgConfig::CRYPTO)
