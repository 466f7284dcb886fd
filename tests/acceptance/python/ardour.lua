-- What the tests' scripts use to edit a session in Ardour. Times are in seconds.

RATE = 48000
local last = ARDOUR.PresentationInfo.max_order

-- Ardour would connect a new track later, on another thread, and so undo what a script has connected.
ARDOUR.config():set_output_auto_connect(ARDOUR.AutoConnectOption.ManualConnect)

function at(seconds) return Temporal.timepos_t(math.floor(seconds * RATE + 0.5)) end
function lasting(seconds) return Temporal.timecnt_t(math.floor(seconds * RATE + 0.5)) end
function at_beat(beats) return Temporal.timepos_t.from_ticks(math.floor(beats * 1920)) end

function change_tempo(beat, bpm, final_bpm)
    local tempos = Temporal.TempoMap.write_copy()
    tempos:set_tempo(Temporal.Tempo(bpm, final_bpm or bpm, 4), at_beat(beat))
    Temporal.TempoMap.update(tempos)
end

function route(name)
    local found = Session:route_by_name(name)
    assert(not found:isnil(), "there is no route " .. name)
    return found
end

function set(control, value) control:set_value(value, PBD.GroupControlDisposition.NoGroup) end

function feed(name, destination)
    local output, input = route(name):output(), route(destination):input()
    output:disconnect_all(nil)
    for i = 0, math.min(output:n_ports():n_audio(), input:n_ports():n_audio()) - 1 do
        output:audio(i):connect(input:audio(i):name())
    end
end

-- Ardour 8 takes one argument more than Ardour 7, which ignores it.
function add_track(name, inputs, outputs)
    Session:new_audio_track(inputs, outputs or 2, nil, 1, name, last, ARDOUR.TrackMode.Normal, false, false)
    feed(name, "Master")
    return route(name)
end

function add_bus(name, channels)
    local kind = ARDOUR.PresentationInfo.Flag.AudioBus
    local bus = Session:new_audio_route(channels or 2, channels or 2, nil, 1, name, kind, last):front()
    bus:set_name(name)
    feed(name, "Master")
    return bus
end

function add_instrument_track(name)
    local synth = ARDOUR.LuaAPI.new_plugin_info("https://community.ardour.org/node/7596", ARDOUR.PluginType.LV2)
    local midi, audio = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
    Session:new_midi_track(midi, audio, true, synth, nil, nil, 1, name, last, ARDOUR.TrackMode.Normal, false, false)
    feed(name, "Master")
    return route(name)
end

-- Puts it before the fader.
function add_plugin(name, id, kind)
    local plugin = ARDOUR.LuaAPI.new_plugin(Session, id, kind or ARDOUR.PluginType.LV2, "")
    assert(not plugin:isnil(), "there is no plug-in " .. id)
    assert(route(name):add_processor_by_index(plugin, 0, nil, true) == 0)
    return plugin
end

-- Puts a part of an imported file on a track, above what is there.
function place(name, file, position, offset, seconds)
    for _, whole in ARDOUR.RegionFactory.regions():iter() do
        if whole:name() == file and whole:whole_file() then
            local playlist = route(name):to_track():playlist()
            local region = ARDOUR.RegionFactory.clone_region(whole, true, false)
            if offset then
                region:set_length(lasting(seconds))
                region:set_start(at(offset))
            end
            playlist:add_region(region, at(position), 1, false)
            local placed = playlist:top_region_at(at(position + 0.001))
            return placed:to_audioregion():isnil() and placed or placed:to_audioregion()
        end
    end
    error("there is no file " .. file)
end

-- Each point is a time, or a position, and a value.
function draw(list, points)
    list:clear_list()
    for _, point in ipairs(points) do
        list:editor_add(type(point[1]) == "number" and at(point[1]) or point[1], point[2], false)
    end
end

function automate(control, points, state)
    draw(control:alist(), points)
    control:set_automation_state(state or ARDOUR.AutoState.Play)
end

function play_until(seconds)
    Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
    while Session:transport_sample() < seconds * RATE do sleep(0.05) end
    Session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
    while Session:transport_rolling() do sleep(0.05) end
end

function save()
    -- Mutes and connections take effect in the audio thread.
    local started = Session:engine():processed_samples()
    while Session:engine():processed_samples() < started + RATE // 4 do sleep(0.02) end
    assert(Session:save_state("", false, false, false, false, false) == 0)
    print("The session is saved.")
    io.stdout:flush()
    close_session()
end
