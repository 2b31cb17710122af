function result = lmi_solve(model, data, varargin)
%LMI_SOLVE Solve a model of linear matrix inequalities with lmikit.
%   R = LMI_SOLVE(MODEL, DATA) solves a .lmi file, or a library model such as 'hinf_norm'.
%   DATA is a struct of its parameters, a system (ss, tf or zpk), the name of a data file, or [].
%   A field may be a matrix (dense or sparse, real, complex or logical), or a cell array for a list.
%   A system, alone or as a field, sets A, B, C, D and, if it has a sample time, Ts.
%   A cell array of systems sets lists of A, B, C and D. But if the model has a `param G : system`,
%   a system, or a struct of A, B, C, D and Ts, sets the parameter that its field names.
%
%   R = LMI_SOLVE(MODEL, DATA, 'tol', 1e-6, 'max_iter', 500) passes options of `lmi solve`.
%   They may also be the fields of a struct. A cell array of values repeats the option.
%
%   R has status, objective, lower_bound, upper_bound, variables, reports, duals, constraints and solver,
%   and each variable and report by its own name. Look at R.status: 'infeasible' and 'inaccurate' are
%   results, not errors.
%
%       r = lmi_solve('hinf_norm', struct('A', -2, 'B', 1, 'C', 1));
%       r.objective    % 0.5
%
%   The command is $LMI_COMMAND, else the lmi that was installed with this file, else lmi on the PATH.

    if nargin < 1 || ~is_text(model) || isempty(char(model))
        error('lmi:usage', 'lmi_solve: the first argument names a model, as in lmi_solve(''lyapunov'', data)');
    end
    if nargin < 2
        data = [];
    end
    model = path_of(model);
    options = option_words(varargin);

    folder = tempname();
    [failed, message] = system(['mkdir -m 700 -- ' quoted(folder) ' 2>&1']);
    if failed
        error('lmi:command', 'lmi_solve: %s', message);
    end
    cleanup = onCleanup(@() system(['rm -rf -- ' quoted(folder)]));

    data_file = [folder '/data.mat'];
    result_file = [folder '/result.mat'];
    words = [{'solve', ['--output=' result_file]}, data_words(model, data, folder, data_file), options];
    [code, message] = run_lmi(folder, [words, {'--', model}]);
    if code == 2
        error('lmi:input', '%s', strrep(strrep(message, ['--data ' data_file], data_file), data_file, 'the data'));
    elseif ~any(code == [0 1 3]) || ~isfile(result_file)
        error('lmi:command', 'lmi_solve: lmi ended with code %d and no result. %s', code, message);
    end
    result = load(result_file);
    if isstruct(data) && isfield(result, 'notes')
        warn_of_case(fieldnames(data), result.notes);
    end
end

% Fields that name no parameter are passed over, so r for R would silently give the answer for the default.
function warn_of_case(fields, notes)
    for note = notes(:)'
        name = regexp(note{1}, '^\S+(?= is not in the data)', 'match', 'once');
        for field = fields(strcmpi(fields, name))'
            warning('lmi:case', 'lmi_solve: %s keeps its default value; did you mean it by the field %s?', ...
                    name, field{1});
        end
    end
end

function yes = is_text(value)
    yes = (ischar(value) && size(value, 1) <= 1) || (isa(value, 'string') && isscalar(value));
end

function path = path_of(name)
    path = char(name);
    if strncmp(path, '~/', 2)
        path = [getenv('HOME') path(2:end)];
    elseif strcmp(path, '-')
        path = './-';
    end
end

% The command

function word = quoted(text)
    if any(text == 0)
        error('lmi:usage', 'lmi_solve: a name or an option holds a NUL character');
    end
    word = ['''' strrep(text, '''', '''\''''') ''''];
end

function command = find_command()
    command = getenv('LMI_COMMAND');
    if ~isempty(command)
        return
    end
    here = fileparts(mfilename('fullpath'));
    installed = [here '/../../../bin/lmi'];
    built = [here '/../../lmi'];
    if ~isempty(regexp(here, '/lmikit/octave$', 'once')) && isfile(installed)
        command = installed;
    elseif ~isempty(regexp(here, '/bindings/octave$', 'once')) && isfile(built)
        command = built;
    else
        command = 'lmi';
    end
end

% The words go through a script, since MATLAB's system uses the login shell, whose quoting may differ.
% What the command prints is left in the file `output` of the folder.
function [code, message] = run_lmi(folder, words)
    words = cellfun(@(word) [quoted(word) ' '], [{find_command()}, words], 'UniformOutput', false);
    script = [folder '/run.sh'];
    errors = [folder '/errors.txt'];
    file = fopen(script, 'w');
    fprintf(file, '%s', library_path_without_matlab());
    fprintf(file, 'exec %s </dev/null >%s 2>%s\n', [words{:}], quoted([folder '/output']), quoted(errors));
    fclose(file);
    code = system(['/bin/sh ' quoted(script)]);
    message = strtrim(fileread(errors));
    if code == 126 || code == 127
        error('lmi:command', 'lmi_solve: cannot run %s; put lmi on the PATH, or set LMI_COMMAND. %s', ...
              find_command(), message);
    end
end

% MATLAB hands its own folders, with an old libgfortran, to each command. Those of the user stay.
function line = library_path_without_matlab()
    folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
    root = ['^' regexptranslate('escape', matlabroot()) '/(.*/)?glnxa64(/|$)'];
    own = ~cellfun('isempty', regexp(folders, root, 'once'));
    line = '';
    if any(own)
        line = sprintf('export LD_LIBRARY_PATH=%s\n', quoted(strjoin(folders(~own), ':')));
    end
end

% Options

function words = option_words(given)
    words = {};
    while ~isempty(given)
        if isstruct(given{1}) && isscalar(given{1})
            pairs = [fieldnames(given{1}), struct2cell(given{1})]';
            given = [pairs(:)', given(2:end)];
        elseif is_text(given{1}) && numel(given) >= 2
            words = [words, words_of_option(strrep(char(given{1}), '_', '-'), given{2})];
            given = given(3:end);
        else
            error('lmi:usage', ['lmi_solve: after the data, options are a struct, or pairs of a name and a value, ' ...
                                'as in lmi_solve(''lyapunov'', struct(''A'', A), ''tol'', 1e-6)']);
        end
    end
end

function words = words_of_option(name, value)
    flag = ['--' name];
    words = {};
    if isempty(regexp(name, '^[a-zA-Z][a-zA-Z-]*$', 'once')) || any(strcmp(name, {'output', 'help', 'version'}))
        error('lmi:usage', 'lmi_solve: there is no option "%s"', name);
    elseif iscell(value)
        for k = 1:numel(value)
            words = [words, words_of_option(name, value{k})];
        end
    elseif is_text(value) && strcmp(name, 'verify') && any(strcmp(value, {'on', 'off'}))
        words = words_of_option(name, strcmp(value, 'on'));
    elseif is_text(value)
        words = {[flag '=' char(value)]};
    elseif ~(isnumeric(value) || islogical(value)) || ~isscalar(value) || ~isreal(value)
        error('lmi:usage', 'lmi_solve: the option "%s" takes a text, a real number, true or false', name);
    elseif any(strcmp(name, {'chordal', 'merge'}))
        choices = {'=off', '=on'};
        words = {[flag choices{1 + (value ~= 0)}]};
    elseif isnumeric(value) && ~strcmp(name, 'verify')
        words = {sprintf('%s=%.17g', flag, full(double(value)))};
    elseif value
        words = {flag};
    end
end

% Data

function words = data_words(model, data, folder, file)
    words = {};
    if is_text(data) && ~isempty(char(data))
        words = {['--data=' path_of(data)]};
        return
    elseif isa(data, 'lti') && takes_systems(model, folder)
        data = whole_system(data);
    elseif is_system(data)
        data = struct('system', {data});
    elseif isempty(data) && ~isstruct(data)
        return
    elseif ~isstruct(data)
        error('lmi:usage', 'lmi_solve: the data must be a struct, a system or the name of a file');
    elseif ~isscalar(data)
        error('lmi:usage', ['lmi_solve: the data are a struct array; ' ...
                            'a list needs two pairs of braces, as in struct(''A'', {{A1, A2}})']);
    end
    parameters = parameters_of(model, data, folder);
    if ~isempty(fieldnames(parameters))
        save(file, '-v7', '-struct', 'parameters');
        words = {['--data=' file]};
    end
end

function parameters = parameters_of(model, data, folder)
    parameters = struct();
    names = fieldnames(data);
    for k = 1:numel(names)
        value = data.(names{k});
        if isa(value, 'lti') && takes_systems(model, folder)
            parts = struct(names{k}, whole_system(value));
        elseif is_system(value)
            parts = parts_of_systems(value, model, is_in_library(model, folder));
        else
            parts = struct(names{k}, {plain(value, names{k})});
        end
        for part = fieldnames(parts)'
            if isfield(parameters, part{1})
                error('lmi:usage', 'lmi_solve: %s is given twice, since a system sets it too', part{1});
            end
            parameters.(part{1}) = parts.(part{1});
        end
    end
end

function value = plain(value, name)
    if isnumeric(value) || islogical(value)
        value = double(value);
    elseif is_text(value)
        value = char(value);
    elseif iscell(value)
        value = cellfun(@(item) plain(item, name), value, 'UniformOutput', false);
    elseif isstruct(value) && isscalar(value)
        value = structfun(@(item) plain(item, name), value, 'UniformOutput', false);
    else
        error('lmi:usage', 'lmi_solve: %s holds a value of class %s, which a model cannot take', ...
              name, class(value));
    end
end

% Systems

function yes = is_system(value)
    yes = isa(value, 'lti') || (iscell(value) && ~isempty(value) && all(cellfun(@is_system, value(:))));
end

function yes = is_in_library(model, folder)
    yes = ~isfile(model) && run_lmi(folder, {'models', '--', model}) == 0;
end

function yes = takes_systems(model, folder)
    if isfile(model)
        text = fileread(model);
    else
        run_lmi(folder, {'models', '--', model});
        text = fileread([folder '/output']);
    end
    yes = ~isempty(regexp(text, '^\s*param\s[^#%\n]*:\s*system\>', 'once', 'lineanchors'));
end

% Octave gives a plain gain the sample time -2.
function parts = whole_system(sys)
    [parts, Ts] = parts_of_system(sys, '', false);
    parts.Ts = Ts*(Ts ~= -2);
end

function parts = parts_of_systems(systems, model, in_library)
    if ~iscell(systems)
        [parts, Ts] = parts_of_system(systems, model, in_library);
    else
        [each, Ts] = cellfun(@(one) parts_of_system(one, model, in_library), systems(:)');
        parts = struct('A', {{each.A}}, 'B', {{each.B}}, 'C', {{each.C}}, 'D', {{each.D}});
    end
    if any(Ts ~= Ts(1))
        error('lmi:system', 'lmi_solve: the systems have different sample times');
    elseif Ts(1) > 0
        parts.Ts = Ts(1);
    end
end

function [parts, Ts] = parts_of_system(sys, model, in_library)
    if ismethod(sys, 'hasdelay') && any(hasdelay(sys))
        error('lmi:system', 'lmi_solve: the system has a delay, which A, B, C and D cannot hold');
    end
    [A, B, C, D, E, Ts] = dssdata(ss(sys));
    if ~isempty(E) && ~isequal(E, eye(size(E, 1)))
        error('lmi:system', ['lmi_solve: this is a descriptor system; ' ...
                             'if E is invertible, pass ss(E\\A, E\\B, C, D), and else pass the matrices']);
    end
    parts = struct('A', A, 'B', B, 'C', C, 'D', D);
    if in_library && ~isempty(A)
        check_time(model, Ts ~= 0);
    end
end

% A library model would give a true answer about some other system.
function check_time(model, is_discrete)
    kinds = {'continuous', 'discrete'};
    if is_discrete == isempty(regexp(model, '_discrete$', 'once'))
        error('lmi:system', ['lmi_solve: the system is in %s time, but %s is not; ' ...
                             'the names of discrete-time models end in _discrete'], kinds{1 + is_discrete}, model);
    end
end
