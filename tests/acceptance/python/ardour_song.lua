-- A song of eight seconds, edited as a musician would. Its files have been imported.

local shape = ARDOUR.FadeShape

Session:locations():add_range(at(1), at(2)):set_name("Chorus")

-- Two drums feed a bus. They have trimmed regions, region gain, a trim, an unused playlist and an inverted polarity.
set(add_bus("Drums"):gain_control(), 0.7)
set(route("Drums"):pan_azimuth_control(), 0.45)
add_track("Kick", 1)
feed("Kick", "Drums")
place("Kick", "kick", 0, 1, 3)
place("Kick", "kick", 3.5, 0.25, 4.5):set_scale_amplitude(-0.6)
set(route("Kick"):trim_control(), 0.5)
add_track("Snare", 1)
feed("Snare", "Drums")
place("Snare", "kick", 0)
route("Snare"):to_track():use_new_playlist(ARDOUR.DataType("audio"))
place("Snare", "snare", 0)
route("Snare"):phase_control():set_phase_invert(0, true)
set(route("Snare"):pan_azimuth_control(), 0.3)

-- The bass has a VCA, a bypassed plug-in, a region that is placed in beats, and automation that is switched off.
add_track("Bass", 1)
local drawn = place("Bass", "bass", 0, 0, 3)
drawn:set_envelope_active(true)
draw(drawn:envelope(), {{0, 1}, {1, 0.3}, {3, 1.5}})
place("Bass", "bass", 4, 3, 4):set_position(at_beat(6))
local vca = Session:vca_manager():create_vca(1, "Low end"):front()
set(vca:gain_control(), 0.8)
route("Bass"):to_slavable():assign(vca)
set(vca:gain_control(), 0.5)
add_plugin("Bass", "urn:ardour:a-reverb"):deactivate()
automate(route("Bass"):gain_control(), {{0, 0.1}, {4, 1}, {8, 0.1}}, ARDOUR.AutoState.Off)
set(route("Bass"):gain_control(), 0.6)

-- The vocal is put together from takes that cover each other, and has fader automation.
add_track("Vox", 1)
local first = place("Vox", "vox", 0)
first:set_fade_in_shape(shape.FadeFast)
first:set_fade_in_length(RATE // 2)
local second = place("Vox", "take", 2, 0.5, 2)
second:set_fade_in_shape(shape.FadeSlow)
second:set_fade_in_length(RATE // 4)
second:set_fade_out_shape(shape.FadeSymmetric)
second:set_fade_out_length(RATE // 2)
local double = place("Vox", "take", 4.5, 3, 1)
double:set_opaque(false)
double:set_fade_out_shape(shape.FadeLinear)
double:set_fade_out_length(RATE // 2)
local cut = place("Vox", "take", 6, 5, 0.5)
cut:set_fade_in_active(false)
cut:set_fade_out_active(false)
place("Vox", "snare", 6.75, 0, 0.25):set_muted(true)
place("Vox", "kick", 7.25, 0, 0.5):lower_to_bottom()
automate(route("Vox"):gain_control(), {{0, 0.9}, {2, 0.9}, {3, 0.3}, {5, 0.35}, {5.05, 0.8}, {8, 0.5}})

-- A stereo recording in two files, part of which is a compound region.
add_track("Piano", 2)
place("Piano", "combined", 1, 0.5, 3):set_scale_amplitude(0.5)
place("Piano", "piano", 4.5, 2, 3.5)
set(route("Piano"):pan_azimuth_control(), 0.7)

-- A stereo file outside the session, in a group. One side is inverted, and a mono region follows.
add_track("Audio 7", 2)
place("Audio 7", "guitars", 0, 0, 6)
place("Audio 7", "take", 6, 0, 2)
route("Audio 7"):phase_control():set_phase_invert(1, true)
Session:new_route_group("Guitars"):add(route("Audio 7"))

add_track("Shaker", 1)
place("Shaker", "take", 0)
automate(route("Shaker"):pan_azimuth_control(), {{0, 0.1}, {8, 0.9}})
automate(route("Shaker"):trim_control(), {{0, 0.5}, {8, 2}})

add_track("Old vox", 1)
place("Old vox", "vox", 0)
set(route("Old vox"):mute_control(), 1)
add_track("Old bass", 1)
place("Old bass", "bass", 0)
route("Old bass"):set_active(false, nil)
add_track("Guide", 1)
place("Guide", "take", 0)
route("Guide"):output():disconnect_all(nil)
